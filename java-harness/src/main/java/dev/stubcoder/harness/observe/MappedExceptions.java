package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.classloading.ProjectLoader;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Pair;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** The exceptions that Spring turns into a response, as the project's class files declare them. */
final class MappedExceptions {
    private static final String ANNOTATIONS = "Lorg/springframework/web/bind/annotation/";
    private static final int CHOSEN_BY_HANDLER = 0;

    private final ClassLoader loader;
    private final Map<String, Integer> statuses = new TreeMap<>();

    private MappedExceptions(ClassLoader loader) {
        this.loader = loader;
    }

    /** Whether this thread is serving a request. */
    static boolean areInForce() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getClassName().startsWith("org.springframework.web.")));
    }

    /** Each with its status, or with zero if a handler's code chooses that. */
    static List<Pair<JavaType, Integer>> of(ClassLoader loader) {
        MappedExceptions found = new MappedExceptions(loader);
        for (ClassLoader layer = loader; layer instanceof ProjectLoader; layer = layer.getParent()) {
            Stream.of(((ProjectLoader) layer).getURLs()).forEach(found::readFolder);
        }
        List<Pair<JavaType, Integer>> mapped = new ArrayList<>();
        found.statuses.forEach((name, status) -> mapped.add(new Pair<>(JavaType.parse(name), status)));
        return mapped;
    }

    private void readFolder(URL folder) {
        try (Stream<Path> files = Files.walk(Path.of(folder.toURI()))) {
            for (Path file :
                    files.filter(it -> it.toString().endsWith(".class")).collect(Collectors.toList())) {
                byte[] bytes = Files.readAllBytes(file);
                if (new String(bytes, StandardCharsets.ISO_8859_1).contains(ANNOTATIONS)) {
                    read(bytes);
                }
            }
        } catch (IOException | UncheckedIOException | URISyntaxException | IllegalArgumentException unreadable) {
            // These are only hints, and the search goes on without those of this folder.
        }
    }

    private void read(byte[] bytes) {
        ClassNode type = new ClassNode();
        new ClassReader(bytes).accept(type, ClassReader.SKIP_CODE);
        if (annotation(type.visibleAnnotations, "ResponseStatus") != null) {
            statuses.putIfAbsent(Type.getObjectType(type.name).getClassName(), status(type.visibleAnnotations));
        }
        for (MethodNode method : type.methods) {
            AnnotationNode handler = annotation(method.visibleAnnotations, "ExceptionHandler");
            if (handler != null) {
                Object named = value(handler, "value", "exception");
                for (Object handled : named == null ? List.of(Type.getArgumentTypes(method.desc)) : (List<?>) named) {
                    statuses.put(((Type) handled).getClassName(), status(method.visibleAnnotations));
                }
            }
        }
    }

    private int status(List<AnnotationNode> annotations) {
        String[] constant = (String[]) value(annotation(annotations, "ResponseStatus"), "value", "code");
        if (constant == null) {
            return CHOSEN_BY_HANDLER;
        }
        try {
            Class<?> status = Class.forName(Type.getType(constant[0]).getClassName(), true, loader);
            return (Integer) status.getMethod("value")
                    .invoke(status.getField(constant[1]).get(null));
        } catch (ReflectiveOperationException unknown) {
            return CHOSEN_BY_HANDLER;
        }
    }

    private static AnnotationNode annotation(List<AnnotationNode> annotations, String name) {
        return Stream.ofNullable(annotations)
                .flatMap(List::stream)
                .filter(it -> it.desc.equals(ANNOTATIONS + name + ";"))
                .findFirst()
                .orElse(null);
    }

    /** The attribute that goes by either name, or null. */
    private static Object value(AnnotationNode annotation, String name, String alias) {
        List<Object> values = annotation == null || annotation.values == null ? List.of() : annotation.values;
        for (int i = 0; i < values.size(); i += 2) {
            if (values.get(i).equals(name) || values.get(i).equals(alias)) {
                return values.get(i + 1);
            }
        }
        return null;
    }
}
