package dev.stubcoder.harness.compile;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.ImportTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.util.TreeScanner;
import dev.stubcoder.harness.protocol.Expr;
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

/** The constants that a stub can name in place of their values. */
final class NamedConstants {
    /** A shorter string is too often equal by chance. */
    private static final int MIN_LENGTH = 5;

    private final Elements elements;
    private final Mirrors mirrors;

    NamedConstants(Elements elements, Mirrors mirrors) {
        this.elements = elements;
        this.mirrors = mirrors;
    }

    /** The strings of the classes that the file names, and then the strings and numbers among the qualified names. */
    List<Typed> of(CompilationUnitTree unit, List<String> names) {
        Set<VariableElement> fields = new LinkedHashSet<>();
        for (String className : classesOf(unit)) {
            fieldsOf(className).stream().filter(NamedConstants::isTellingText).forEach(fields::add);
        }
        Map<String, List<VariableElement>> byClass = new HashMap<>();
        for (String name : names) {
            byClass.computeIfAbsent(qualifierOf(name), this::fieldsOf).stream()
                    .filter(field -> name.endsWith("." + field.getSimpleName()) && isPublic(field))
                    .filter(field -> isTellingText(field) || isWholeNumber(field))
                    .forEach(fields::add);
        }
        return fields.stream().filter(this::isUsable).map(this::typed).collect(Collectors.toList());
    }

    /** Those that it imports, and those of its own package on which it selects a member. */
    private static Set<String> classesOf(CompilationUnitTree unit) {
        Set<String> classes = new LinkedHashSet<>();
        for (ImportTree declaration : unit.getImports()) {
            String name = declaration.getQualifiedIdentifier().toString();
            classes.add(declaration.isStatic() ? qualifierOf(name) : name);
        }
        String prefix = unit.getPackageName() == null ? "" : unit.getPackageName() + ".";
        new TreeScanner<Void, Void>() {
            @Override
            public Void visitMemberSelect(MemberSelectTree select, Void nothing) {
                if (select.getExpression() instanceof IdentifierTree
                        && Character.isUpperCase(
                                select.getExpression().toString().charAt(0))) {
                    classes.add(prefix + select.getExpression());
                }
                return super.visitMemberSelect(select, nothing);
            }
        }.scan(unit.getTypeDecls(), null);
        return classes;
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

    private boolean isUsable(VariableElement field) {
        return field.getModifiers().containsAll(List.of(Modifier.PUBLIC, Modifier.STATIC))
                && !elements.isDeprecated(field);
    }

    private static boolean isTellingText(VariableElement field) {
        Object value = field.getConstantValue();
        return value instanceof String && ((String) value).length() >= MIN_LENGTH;
    }

    private static boolean isWholeNumber(VariableElement field) {
        return field.getConstantValue() instanceof Integer || field.getConstantValue() instanceof Long;
    }

    private Typed typed(VariableElement field) {
        Receiver holder = new Receiver.Static(mirrors.name((TypeElement) field.getEnclosingElement()));
        Expr access = new Expr.Field(holder, field.getSimpleName().toString());
        return new Typed(mirrors.type(field.asType()), access, Literals.of(field.getConstantValue()));
    }
}
