package modeltest

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"terraform-provider-esroles/internal/lists"
)

const stepsPerStory = 8

var (
	steps     = flag.Int("steps", 0, "how many steps each test takes, rounded up to whole stories; by default, a few")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first story; the others count up from it")
	onlyKind  = flag.String("kind", "", "roles or mappings; by default, odd seeds have roles and even ones mappings")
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
	stories := 8
	if testing.Short() {
		stories = 4
	}
	tellStories(t, stories, stepsPerStory, func(teller *teller) {
		s := newStory(teller)
		for range stepsPerStory {
			s.takeStep()
		}
	})
}

// tellStories gives each story a seed and a subtest. There are so many of them, unless -steps asks for another number.
func tellStories(t *testing.T, stories, stepsInEach int, tell func(*teller)) {
	if *steps > 0 {
		stories = (*steps + stepsInEach - 1) / stepsInEach
	}
	all := &totals{counts: map[string]int{}}
	t.Cleanup(func() { t.Log(all) })
	for i := range stories {
		seed := *firstSeed + uint64(i)
		kind := kindOf(t, seed)
		t.Run(fmt.Sprintf("seed=%d,kind=%s", seed, kind.name), func(t *testing.T) {
			t.Parallel()
			tell(&teller{t: t, kind: kind, random: rand.New(rand.NewPCG(seed, 0)), totals: all})
		})
	}
}

func kindOf(t *testing.T, seed uint64) *kind {
	kinds := []*kind{mappingKind, roleKind}
	if *onlyKind == "" {
		return kinds[seed%2]
	}
	index := slices.IndexFunc(kinds, func(k *kind) bool { return k.name == *onlyKind })
	if index < 0 {
		t.Fatalf("-kind is %q, and must be roles or mappings", *onlyKind)
	}
	return kinds[index]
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
