package access

import (
	"fmt"
	"strconv"
)

// id is a text that is equal only for equal values, since a struct with lists cannot be a map's key.
type id []byte

const usualIDLength = 96

func (b id) texts(texts ...string) id {
	for _, text := range texts {
		b = append(append(strconv.AppendInt(b, int64(len(text)), 10), ':'), text...)
	}
	return append(b, ';')
}

func (b id) flags(flags ...bool) id {
	for _, flag := range flags {
		b = strconv.AppendBool(b, flag)
	}
	return b
}

func (b id) target(t Target) id {
	return append(b, byte(t.Restricted)).
		texts(t.Names...).texts(t.RemoteClusters...).texts(string(t.Through.Kind), t.Through.Name)
}

// id leaves out ReadsDocuments: with no limits, it is the same access whether or not reading was asked about.
func (p Permission) id() id {
	return append(make(id, 0, usualIDLength), byte(p.Kind)).
		texts(p.Privileges...).texts(p.Kept...).target(p.Target).
		texts(p.Application, p.Field, p.Where.String(), p.People.String()).
		flags(p.Limits.IsFiltered, p.Limits.HidesFields)
}

// listID is equal only for lists of the very same grants.
func listID(grants []*indexGrant) string {
	var text []byte
	for _, g := range grants {
		text = fmt.Appendf(text, "%p", g)
	}
	return string(text)
}
