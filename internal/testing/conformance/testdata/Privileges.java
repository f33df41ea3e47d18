import org.apache.lucene.util.automaton.Automaton;
import org.elasticsearch.common.logging.LogConfigurator;
import org.elasticsearch.xpack.core.security.authz.privilege.ActionClusterPrivilege;
import org.elasticsearch.xpack.core.security.authz.privilege.ClusterPrivilegeResolver;
import org.elasticsearch.xpack.core.security.authz.privilege.IndexPrivilege;
import org.elasticsearch.xpack.core.security.support.Automatons;

/** Prints a line for each named privilege of the server on the class path: its kind, its name and its actions. */
public class Privileges {
    public static void main(String[] arguments) throws Exception {
        LogConfigurator.configureESLogging();
        for (String name : IndexPrivilege.names()) {
            IndexPrivilege privilege = IndexPrivilege.getNamedOrNull(name);
            System.out.print("\nindex " + name);
            if (!appliesTo(privilege, "FAILURES")) {
                print(privilege.getAutomaton(), 0, "", false);
            }
            if (appliesTo(privilege, "FAILURES", "DATA_AND_FAILURES", "ALL")) {
                print(privilege.getAutomaton(), 0, "failures:", false);
            }
        }
        for (String name : ClusterPrivilegeResolver.names()) {
            System.out.print("\ncluster " + name);
            if (ClusterPrivilegeResolver.resolve(name) instanceof ActionClusterPrivilege privilege) {
                Automaton allowed = Automatons.patterns(privilege.getAllowedActionPatterns());
                Automaton excluded = Automatons.patterns(privilege.getExcludedActionPatterns());
                print(Automatons.minusAndMinimize(allowed, excluded), 0, "", false);
            }
        }
    }

    /** Uses reflection, since a server without failure stores has no selectors. */
    static boolean appliesTo(IndexPrivilege privilege, String... selectors) throws Exception {
        try {
            Object own = IndexPrivilege.class.getMethod("getSelectorPredicate").invoke(privilege);
            for (String selector : selectors) {
                if (own == own.getClass().getField(selector).get(null)) {
                    return true;
                }
            }
            return false;
        } catch (NoSuchMethodException e) {
            return false;
        }
    }

    /** Prints where the actions that start with a text differ from what a shorter prefix says of them. */
    static void print(Automaton actions, int state, String text, boolean allowsShorterPrefix) {
        int afterAnyOther = step(actions, state, 0);
        boolean allowsPrefix = accepts(actions, afterAnyOther);
        if (allowsPrefix != allowsShorterPrefix) {
            System.out.print((allowsPrefix ? " " : " -") + text + "*");
        }
        if (accepts(actions, state) != allowsPrefix) {
            System.out.print((allowsPrefix ? " -" : " ") + text);
        }
        for (char next = '!'; next <= '~'; next++) {
            if (step(actions, state, next) != afterAnyOther) {
                print(actions, step(actions, state, next), text + next, allowsPrefix);
            }
        }
    }

    static int step(Automaton actions, int state, int character) {
        return state < 0 || actions.getNumStates() == 0 ? -1 : actions.step(state, character);
    }

    static boolean accepts(Automaton actions, int state) {
        return state >= 0 && actions.getNumStates() > 0 && actions.isAccept(state);
    }
}
