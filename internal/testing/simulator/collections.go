package simulator

import "hash/crc32"

func setOf(items ...string) map[string]bool {
	set := make(map[string]bool, len(items))
	for _, item := range items {
		set[item] = true
	}
	return set
}

// distinct drops repeats and keeps the order.
func distinct(items []string) []string {
	seen := make(map[string]bool, len(items))
	kept := make([]string, 0, len(items))
	for _, item := range items {
		if !seen[item] {
			seen[item] = true
			kept = append(kept, item)
		}
	}
	return kept
}

// hashRank orders keys as a hash table might: neither as sent nor
// alphabetically, so that no client can come to rely on either, yet the same on
// every run, so that a failing test fails again.
func hashRank(key string) uint32 {
	return crc32.ChecksumIEEE([]byte(key))
}
