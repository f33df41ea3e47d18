package modeltest

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"

	"terraform-provider-esroles/internal/lists"
)

const stepsPerStory = 8

var (
	steps     = flag.Int("steps", 64, "how many steps to take, rounded up to whole stories")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first story; the others count up from it")
	keepGoing = flag.Bool("keep-going", false, "go on with a story that has broken a rule")
)

func TestMain(m *testing.M) {
	// The provider runs in this process, and must not see the user's cluster.
	for _, entry := range os.Environ() {
		if name, _, _ := strings.Cut(entry, "="); strings.HasPrefix(name, "ELASTICSEARCH_") {
			os.Unsetenv(name)
		}
	}
	m.Run()
}

func TestRulesHoldInRandomStories(t *testing.T) {
	all := &totals{counts: map[string]int{}}
	t.Cleanup(func() { t.Log(all) })
	for i := range (*steps + stepsPerStory - 1) / stepsPerStory {
		seed := *firstSeed + uint64(i)
		t.Run(fmt.Sprintf("seed=%d", seed), func(t *testing.T) {
			t.Parallel()
			s := newStory(t, seed, all)
			for range stepsPerStory {
				s.takeStep()
			}
		})
	}
}

// totals show what the stories covered.
type totals struct {
	mutex  sync.Mutex
	counts map[string]int
}

func (t *totals) count(kind string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.counts[kind]++
}

func (t *totals) String() string {
	lines := []string{"totals:"}
	for _, kind := range lists.SortedKeys(t.counts) {
		lines = append(lines, fmt.Sprintf("%6d %s", t.counts[kind], kind))
	}
	return strings.Join(lines, "\n")
}
