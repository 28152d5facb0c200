package dev.stubcoder.harness.classloading;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;

/** Tells whether a file's classes rely on sharing a package with others, which they do only in one class loader. */
final class PackageAccess extends Remapper {
    private final List<ClassNode> own;
    private final Set<String> names;
    private final String home;
    private final ProjectLoader loader;
    private boolean reaches;

    PackageAccess(List<ClassNode> own, ProjectLoader loader) {
        super(Opcodes.ASM9);
        this.own = own;
        this.loader = loader;
        names = own.stream().map(type -> type.name).collect(Collectors.toSet());
        home = packageOf(own.get(0).name);
    }

    boolean leavesFile() {
        own.forEach(type -> type.accept(new ClassRemapper(new ClassNode(), this)));
        return reaches;
    }

    @Override
    public String map(String name) {
        ClassNode type = names.contains(name) || !packageOf(name).equals(home) ? null : loader.header(name);
        reaches |= type != null && (type.access & Opcodes.ACC_PUBLIC) == 0;
        return name;
    }

    @Override
    public String mapMethodName(String owner, String name, String descriptor) {
        return member(owner, name, descriptor);
    }

    @Override
    public String mapFieldName(String owner, String name, String descriptor) {
        return member(owner, name, descriptor);
    }

    private String member(String owner, String name, String descriptor) {
        int visible = Opcodes.ACC_PUBLIC | (names.contains(owner) ? Opcodes.ACC_PROTECTED | Opcodes.ACC_PRIVATE : 0);
        for (ClassNode type = find(owner); type != null; type = find(type.superName)) {
            if (!names.contains(type.name) && packageOf(type.name).equals(home)) {
                reaches |= type.methods.stream()
                                .anyMatch(it -> it.name.equals(name)
                                        && it.desc.equals(descriptor)
                                        && (it.access & visible) == 0)
                        || type.fields.stream().anyMatch(it -> it.name.equals(name) && (it.access & visible) == 0);
            }
        }
        return name;
    }

    private ClassNode find(String name) {
        return own.stream().filter(type -> type.name.equals(name)).findFirst().orElseGet(() -> loader.header(name));
    }

    private static String packageOf(String name) {
        return name.substring(0, name.lastIndexOf('/') + 1);
    }
}
