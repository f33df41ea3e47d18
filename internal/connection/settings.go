package connection

import "strings"

// Source is where a value came from: an argument, or that argument's variable.
type Source struct {
	Argument        Argument
	FromEnvironment bool
}

func inBlock(argument Argument) Source { return Source{Argument: argument} }

func inEnvironment(argument Argument) Source {
	return Source{Argument: argument, FromEnvironment: true}
}

func (s Source) String() string {
	if s.FromEnvironment {
		return s.Argument.Variable()
	}
	return string(s.Argument)
}

// setting is an argument that is set, in the block or in the environment.
type setting struct {
	source Source
	text   string // empty for a value in the block that is not a string: [Arguments] has that
}

// settings lays the provider block over the environment.
type settings struct {
	block     Arguments
	lookupEnv LookupEnv
	hidden    map[Source]bool
}

// hide makes a source count as not set.
func (s settings) hide(source Source) { s.hidden[source] = true }

// read gives what one source says, and whether it is set.
func (s settings) read(source Source) (setting, bool) {
	switch argument := source.Argument; {
	case s.hidden[source]:
		return setting{}, false
	case !source.FromEnvironment:
		return setting{source, s.block.Strings[argument]}, s.block.has(argument)
	case argument == Headers: // has no variable
		return setting{}, false
	default:
		text, _ := s.lookupEnv(argument.Variable())
		return setting{source, text}, text != ""
	}
}

// get gives the first of the arguments that is set. For each, the block beats the environment.
func (s settings) get(arguments ...Argument) (setting, bool) {
	for _, argument := range arguments {
		for _, source := range []Source{inBlock(argument), inEnvironment(argument)} {
			if given, ok := s.read(source); ok {
				return given, true
			}
		}
	}
	return setting{}, false
}

// firstIn gives the first of the arguments that is set in one place: inBlock or inEnvironment.
func (s settings) firstIn(place func(Argument) Source, arguments []Argument) (setting, bool) {
	for _, argument := range arguments {
		if given, ok := s.read(place(argument)); ok {
			return given, true
		}
	}
	return setting{}, false
}

func (s settings) has(arguments ...Argument) bool {
	_, ok := s.get(arguments...)
	return ok
}

func (s settings) blockHas(arguments ...Argument) bool {
	_, ok := s.firstIn(inBlock, arguments)
	return ok
}

// list gives the elements of a list argument, which its variable separates by commas.
func (s settings) list(given setting) []*string {
	if !given.source.FromEnvironment {
		return s.block.Lists[given.source.Argument]
	}
	var elements []*string
	for text := range strings.SplitSeq(given.text, ",") {
		elements = append(elements, &text)
	}
	return elements
}
