// Puts Lucene's verdict before each question that questions.go prints. See that file for the command.
//
// Regular expressions, and all work on automata, are Lucene's. How Elasticsearch builds wildcards and joins a list
// is modelled here.
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import org.apache.lucene.util.automaton.*;

public class Verdicts {
    static final int MAX_STATES = 100_000;

    // Names never hold half of a surrogate pair.
    static final Automaton NAMES = Operations.repeat(
        Operations.minus(Automata.makeAnyChar(), Automata.makeCharRange(0xD800, 0xDFFF), MAX_STATES));

    public static void main(String[] arguments) throws IOException {
        var out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        var in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        in.lines().forEach(question -> out.print(verdict(question.split("\t")) + "\t" + question + "\n"));
    }

    static String verdict(String[] question) {
        try {
            if (question[0].equals("valid")) {
                compile(question[1]);
                return "yes";
            }
            boolean indices = question[0].equals("index");
            Automaton inner = Operations.intersection(NAMES, compileList(question[1], indices));
            Automaton gained = Operations.minus(inner, compileList(question[2], indices), MAX_STATES);
            return Operations.isEmpty(gained) ? "yes" : "no";
        } catch (IllegalArgumentException | TooComplexToDeterminizeException refusal) {
            return "refused";
        }
    }

    static Automaton compileList(String list, boolean indices) {
        var patterns = new TreeSet<>(Arrays.asList(list.split(" ")));
        if (indices && patterns.contains("*")) {
            return Automata.makeAnyString();
        }
        var names = patterns.stream().filter(p -> indices && p.matches("[^/*?][^*?]*")).toList();
        patterns.removeAll(names);
        var alternatives = new ArrayList<Automaton>();
        names.forEach(name -> alternatives.add(Automata.makeString(name)));
        patterns.forEach(p -> alternatives.add(patterns.size() > 1 ? compileStripped(p) : compile(p)));
        return MinimizationOperations.minimize(Operations.union(alternatives), MAX_STATES);
    }

    static Automaton compileStripped(String pattern) {
        if (pattern.length() == 1 || pattern.charAt(0) == '/') {
            return compile(pattern);
        }
        int start = pattern.charAt(0) == '*' ? 1 : 0;
        int end = pattern.length() - (pattern.matches(".*\\*.*\\*") ? 1 : 0);
        var parts = new ArrayList<>(List.of(compile(pattern.substring(start, end))));
        if (start > 0) {
            parts.add(0, Automata.makeAnyString());
        }
        if (end < pattern.length()) {
            parts.add(Automata.makeAnyString());
        }
        return Operations.concatenate(parts);
    }

    static Automaton compile(String pattern) {
        if (pattern.matches("/.*/")) {
            return new RegExp(pattern.substring(1, pattern.length() - 1), RegExp.ALL).toAutomaton();
        }
        if (pattern.startsWith("/")) {
            throw new IllegalArgumentException("no closing slash");
        }
        var parts = new ArrayList<Automaton>();
        for (int at = 0; at < pattern.length(); at++) {
            char unit = pattern.charAt(at);
            parts.add(switch (unit) {
                case '*' -> Automata.makeAnyString();
                case '?' -> Automata.makeAnyChar();
                case '\\' -> Automata.makeChar(at + 1 < pattern.length() ? pattern.charAt(++at) : unit);
                default -> Automata.makeChar(unit);
            });
        }
        return Operations.concatenate(parts);
    }
}
