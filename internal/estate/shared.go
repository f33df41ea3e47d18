package estate

import (
	"context"
	"sync"
	"time"
)

// shared is the last reading of a listing, or its error.
type shared[T any] struct {
	mutex          sync.Mutex
	started, ended time.Time
	listing        T
	err            error
}

// maxAge says which readings are recent enough.
type maxAge struct{ startedAfter, endedAfter time.Time }

// get waits for a reading that is under way, and makes a new one only if the last is too old.
func (s *shared[T]) get(age maxAge, read func() (T, error)) (T, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if isRecent := s.started.After(age.startedAfter) && s.ended.After(age.endedAfter); !isRecent {
		s.started = time.Now()
		s.listing, s.err = read()
		s.ended = time.Now()
	}
	return s.listing, s.err
}

// confirmable is a listing that the server may show in part, unless further requests confirm it.
type confirmable[T any] struct{ visible, confirmed shared[T] }

func (c *confirmable[T]) get(
	ctx context.Context, age maxAge, needsProof bool,
	list func(context.Context) (T, error), confirm func(context.Context, T) (T, error),
) (T, error) {
	visible := func() (T, error) { return c.visible.get(age, func() (T, error) { return list(ctx) }) }
	if !needsProof {
		return visible()
	}
	return c.confirmed.get(age, func() (T, error) {
		listing, err := visible()
		if err != nil {
			return listing, err
		}
		return confirm(ctx, listing)
	})
}
