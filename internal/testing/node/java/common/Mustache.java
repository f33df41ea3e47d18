import java.io.StringReader;
import java.io.StringWriter;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.Map;
import java.util.Set;
import org.elasticsearch.script.ScriptContext;
import org.elasticsearch.script.ScriptEngine;
import org.elasticsearch.script.TemplateScript;
import org.elasticsearch.script.mustache.CustomMustacheFactory;

/** Elastic's own Mustache dialect, as of 7.17: the last release published on its own. */
class Mustache implements ScriptEngine {
    @Override
    public String getType() {
        return "mustache";
    }

    @Override
    public Set<ScriptContext<?>> getSupportedContexts() {
        return Set.of(TemplateScript.CONTEXT);
    }

    @Override
    @SuppressWarnings("removal")
    public <T> T compile(String name, String source, ScriptContext<T> context, Map<String, String> options) {
        var template = new CustomMustacheFactory().compile(new StringReader(source), "query-template");
        TemplateScript.Factory factory = params -> new TemplateScript(params) {
            @Override
            public String execute() {
                PrivilegedAction<String> render = () -> template.execute(new StringWriter(), params).toString();
                return AccessController.doPrivileged(render);
            }
        };
        return context.factoryClazz.cast(factory);
    }
}
