package dev.stubcoder.maven;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.PluginParameterExpressionEvaluator;
import org.apache.maven.plugin.descriptor.MojoDescriptor;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.component.configurator.expression.ExpressionEvaluationException;
import org.codehaus.plexus.util.cli.CommandLineUtils;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/** A plugin's configuration, or a part of it, with expressions evaluated as they would be when the plugin runs. */
final class PluginSettings {
    private final PluginParameterExpressionEvaluator evaluator;
    private final Xpp3Dom element;

    private PluginSettings(PluginParameterExpressionEvaluator evaluator, Object element) {
        this.evaluator = evaluator;
        this.element = element == null ? new Xpp3Dom("configuration") : (Xpp3Dom) element;
    }

    /** One for each execution of the goal that is switched on. Maven has merged the plugin's own into them. */
    static List<PluginSettings> ofEach(MavenSession session, MavenProject module, String artifactId, String goal) {
        List<PluginSettings> settings = new ArrayList<>();
        for (Plugin plugin : module.getBuildPlugins()) {
            for (PluginExecution execution : plugin.getExecutions()) {
                if (plugin.getArtifactId().equals(artifactId)
                        && execution.getGoals().contains(goal)
                        && !"none".equals(execution.getPhase())) {
                    settings.add(new PluginSettings(evaluator(session, module), execution.getConfiguration()));
                }
            }
        }
        return settings;
    }

    /** Those of the first execution that is not skipped, or empty ones. */
    static PluginSettings of(MavenSession session, MavenProject module, String artifactId, String goal) {
        List<PluginSettings> all = ofEach(session, module, artifactId, goal);
        return all.stream()
                .filter(it -> !"true".equals(it.text("skip")))
                .findFirst()
                .orElse(all.isEmpty() ? new PluginSettings(evaluator(session, module), null) : all.get(0));
    }

    private static PluginParameterExpressionEvaluator evaluator(MavenSession session, MavenProject module) {
        MavenSession inModule = session.clone();
        inModule.setCurrentProject(module);
        return new PluginParameterExpressionEvaluator(inModule, new MojoExecution(new MojoDescriptor()));
    }

    /** The first that is set of these parameters and, where a name is written "${name}", properties. Else null. */
    String text(String... names) {
        for (String name : names) {
            Xpp3Dom child = element.getChild(name);
            String value = evaluate(name.startsWith("${") ? name : child == null ? null : child.getValue());
            if (value != null && !value.isEmpty()) {
                return value;
            }
        }
        return null;
    }

    PluginSettings child(String name) {
        return new PluginSettings(evaluator, element.getChild(name));
    }

    List<PluginSettings> children(String name) {
        List<PluginSettings> children = new ArrayList<>();
        if (element.getChild(name) != null) {
            for (Xpp3Dom child : element.getChild(name).getChildren()) {
                children.add(new PluginSettings(evaluator, child));
            }
        }
        return children;
    }

    List<String> list(String name) {
        List<String> values = new ArrayList<>();
        for (PluginSettings child : children(name)) {
            String value = evaluate(child.element.getValue());
            if (value != null) {
                values.add(value);
            }
        }
        return values;
    }

    /** A list that is not configured may be given in a property, with commas. */
    List<String> list(String name, String property) {
        String given = text(property);
        return element.getChild(name) != null || given == null ? list(name) : List.of(given.split("\\s*,\\s*"));
    }

    /** The first of these that is set, split as Surefire splits a command line. */
    List<String> words(String... names) {
        String line = text(names);
        try {
            return line == null
                    ? List.of()
                    : List.of(CommandLineUtils.translateCommandline(line.replaceAll("\\s", " ")));
        } catch (Exception e) {
            throw new IllegalArgumentException("Unbalanced quotes in " + line, e);
        }
    }

    /** Reads both forms: an element named for its key, and a property element with a name and a value. */
    Map<String, String> map(String name) {
        Map<String, String> entries = new LinkedHashMap<>();
        for (PluginSettings child : children(name)) {
            boolean isProperty = child.text("name") != null;
            Xpp3Dom holder = isProperty ? child.element.getChild("value") : child.element;
            String written = holder == null || holder.getValue() == null ? "" : holder.getValue();
            String value = evaluate(written);
            entries.put(isProperty ? child.text("name") : child.element.getName(), value == null ? "" : value);
        }
        return entries;
    }

    /** An undefined property stays as it is within a longer text, and is null on its own. */
    String evaluate(String text) {
        try {
            Object value = text == null ? null : evaluator.evaluate(text.replace("@{", "${"));
            return value == null
                    ? null
                    : value.toString()
                            .replaceAll("\\$\\{surefire\\.(fork|thread)Number}", "1")
                            .trim();
        } catch (ExpressionEvaluationException e) {
            return null;
        }
    }
}
