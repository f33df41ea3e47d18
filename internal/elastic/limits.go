package elastic

import (
	"net/url"
	"slices"
	"strings"
)

const (
	rolesPath = "/_security/role"

	// The server's limit on a request line is 4,096 bytes. The rest is for
	// the method, the protocol and what a proxy may put before the path.
	maxPathLength = 3900
)

// needsSearch reports whether a role can only be read by search, which sees a write only
// after a refresh. The server splits a path at commas, escaped or not.
func needsSearch(name string) bool { return strings.Contains(name, ",") }

// fitInPaths groups role names so that each group fits in one request line.
func (c *Client) fitInPaths(names []string) [][]string { return c.fitUnder(rolesPath, names) }

// fitUnder groups names so that each group's pathUnder fits in one request line.
func (c *Client) fitUnder(parent string, names []string) [][]string {
	var chunks [][]string
	room := 0
	for _, name := range names {
		size := len(escapeName(name)) + len(",")
		if size > room {
			chunks, room = append(chunks, nil), maxPathLength-c.transport.LongestPrefix()-len(parent)
		}
		chunks[len(chunks)-1], room = append(chunks[len(chunks)-1], name), room-size
	}
	return chunks
}

func rolePath(names ...string) string { return pathUnder(rolesPath, names) }

func pathUnder(parent string, names []string) string {
	escaped := make([]string, len(names))
	for i, name := range names {
		escaped[i] = escapeName(name)
	}
	return parent + "/" + strings.Join(escaped, ",")
}

func escapeName(name string) string {
	if name == "." || name == ".." { // a proxy would resolve these
		return strings.Repeat("%2E", len(name))
	}
	// PathEscape would leave +, which some servers read as a space.
	return strings.ReplaceAll(url.QueryEscape(name), "+", "%20")
}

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
