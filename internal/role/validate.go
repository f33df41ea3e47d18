package role

// Validate finds what every server would refuse in r, or could not honour.
func (r Role) Validate() Faults {
	var faults Faults
	for path, e := range r.IndexEntries() {
		faults.needOne(path.Key("names"), e.Names, "index name or pattern")
		faults.needOne(path.Key("privileges"), e.Privileges, "privilege")
	}
	for i, e := range r.Applications {
		path := Path("applications").Index(i)
		faults.needOne(path.Key("privileges"), e.Privileges, "privilege")
		faults.needOne(path.Key("resources"), e.Resources, "resource")
	}
	return faults
}

func (f *Faults) needOne(path Path, items []string, what string) {
	if len(items) == 0 {
		f.Add(path, "missing or empty. List at least one %s, or remove the entry.", what)
	}
}
