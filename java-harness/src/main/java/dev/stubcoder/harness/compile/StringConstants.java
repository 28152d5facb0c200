package dev.stubcoder.harness.compile;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ImportTree;
import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Literals;
import dev.stubcoder.harness.protocol.Receiver;
import dev.stubcoder.harness.protocol.Typed;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;

/** The string constants that a stub can name in place of their values. */
final class StringConstants {
    /** A shorter string is too often equal by chance. */
    private static final int MIN_LENGTH = 5;

    private final Elements elements;
    private final Mirrors mirrors;

    StringConstants(Elements elements, Mirrors mirrors) {
        this.elements = elements;
        this.mirrors = mirrors;
    }

    /** Those of the classes that the file imports, and then those among the qualified names. */
    List<Typed> of(CompilationUnitTree unit, List<String> names) {
        Set<VariableElement> fields = new LinkedHashSet<>();
        for (ImportTree declaration : unit.getImports()) {
            String name = declaration.getQualifiedIdentifier().toString();
            fields.addAll(fieldsOf(declaration.isStatic() ? qualifierOf(name) : name));
        }
        Map<String, List<VariableElement>> byClass = new HashMap<>();
        for (String name : names) {
            byClass.computeIfAbsent(qualifierOf(name), this::fieldsOf).stream()
                    .filter(field -> name.endsWith("." + field.getSimpleName()) && isPublic(field))
                    .forEach(fields::add);
        }
        return fields.stream().filter(this::isTelling).map(this::typed).collect(Collectors.toList());
    }

    private static String qualifierOf(String name) {
        return name.substring(0, name.lastIndexOf('.'));
    }

    private List<VariableElement> fieldsOf(String className) {
        TypeElement type = elements.getTypeElement(className);
        return type == null ? List.of() : ElementFilter.fieldsIn(type.getEnclosedElements());
    }

    private static boolean isPublic(Element element) {
        return element.getKind() == ElementKind.PACKAGE
                || element.getModifiers().contains(Modifier.PUBLIC) && isPublic(element.getEnclosingElement());
    }

    private boolean isTelling(VariableElement field) {
        Object value = field.getConstantValue();
        return field.getModifiers().containsAll(List.of(Modifier.PUBLIC, Modifier.STATIC))
                && !elements.isDeprecated(field)
                && value instanceof String
                && ((String) value).length() >= MIN_LENGTH;
    }

    private Typed typed(VariableElement field) {
        Receiver holder = new Receiver.Static(mirrors.name((TypeElement) field.getEnclosingElement()));
        Expr access = new Expr.Field(holder, field.getSimpleName().toString());
        return new Typed(JavaType.of(String.class), access, Literals.of(field.getConstantValue()));
    }
}
