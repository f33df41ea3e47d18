package work

// Cache keeps what has been worked out. It is not safe for concurrent use.
type Cache[K comparable, V any] map[K]V

// Get calls find only for a key that is new.
func (c Cache[K, V]) Get(key K, find func() V) V {
	value, isKnown := c[key]
	if !isKnown {
		value = find()
		c[key] = value
	}
	return value
}
