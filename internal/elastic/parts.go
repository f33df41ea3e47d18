package elastic

import (
	"net/http"
	"slices"
)

// inParts asks about the items, at most so many at a time, and halves a part whose request is too large.
func inParts[T any](items []T, most int, ask func(part []T) error) error {
	for len(items) > 0 {
		part := slices.Clip(items[:min(len(items), most)])
		switch err := ask(part); {
		case isTooLarge(err) && len(part) > 1:
			most = (len(part) + 1) / 2
		case err != nil:
			return err
		default:
			items = items[len(part):]
		}
	}
	return nil
}

func isTooLarge(err error) bool { return statusOf(err) == http.StatusRequestEntityTooLarge }
