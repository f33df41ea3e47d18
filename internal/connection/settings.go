package connection

import "strings"

// setting is an argument as it is set in the block, or by its variable.
type setting struct {
	argument      Argument
	inEnvironment bool
	text          string // empty for a list or a map in the block
}

// String names the argument or the variable, and never shows the value.
func (s setting) String() string {
	if s.inEnvironment {
		return s.argument.Variable()
	}
	return string(s.argument)
}

// fromBlock gives the first of the arguments that the block sets.
func (r *resolver) fromBlock(arguments ...Argument) (setting, bool) {
	for _, argument := range arguments {
		if r.block.has(argument) && !r.ignored[string(argument)] {
			return setting{argument: argument, text: r.block.Strings[argument]}, true
		}
	}
	return setting{}, false
}

// fromEnvironment gives the first of the arguments whose variable is set.
func (r *resolver) fromEnvironment(arguments ...Argument) (setting, bool) {
	for _, argument := range arguments {
		text, _ := r.lookupEnv(argument.Variable())
		if text != "" && argument != Headers && !r.ignored[argument.Variable()] {
			return setting{argument: argument, inEnvironment: true, text: text}, true
		}
	}
	return setting{}, false
}

// get gives the first of the arguments that is set. For each, the block beats the environment.
func (r *resolver) get(arguments ...Argument) (setting, bool) {
	for _, argument := range arguments {
		if given, ok := r.fromBlock(argument); ok {
			return given, true
		}
		if given, ok := r.fromEnvironment(argument); ok {
			return given, true
		}
	}
	return setting{}, false
}

func (r *resolver) has(arguments ...Argument) bool {
	_, ok := r.get(arguments...)
	return ok
}

func (r *resolver) blockHas(arguments ...Argument) bool {
	_, ok := r.fromBlock(arguments...)
	return ok
}

// list gives the elements of a list argument, which its variable separates by commas.
func (r *resolver) list(given setting) []*string {
	if !given.inEnvironment {
		return r.block.Lists[given.argument]
	}
	var elements []*string
	for text := range strings.SplitSeq(given.text, ",") {
		elements = append(elements, &text)
	}
	return elements
}
