package dev.stubcoder.harness.types;

import java.lang.reflect.Member;
import java.lang.reflect.Modifier;

/** What the source of one test class may name. */
public final class Access {
    private final String topLevel;
    private final String home;

    public Access(String testClass) {
        topLevel = testClass.split("\\$")[0];
        home = topLevel.substring(0, Math.max(0, topLevel.lastIndexOf('.')));
    }

    public boolean allows(Class<?> type) {
        if (type.isArray()) {
            return allows(type.getComponentType());
        } else if (type.isSynthetic()
                || type.getCanonicalName() == null
                || type.getName().contains("$Mockito")) {
            return false;
        }
        Class<?> outer = type.getDeclaringClass();
        return type.getModule().isExported(type.getPackageName())
                && allows(type.getModifiers(), type)
                && (outer == null || allows(outer));
    }

    public boolean allows(Member member) {
        return !member.isSynthetic() && allows(member.getModifiers(), member.getDeclaringClass());
    }

    /** The class itself, or the nearest above it that may be named. */
    public Class<?> visible(Class<?> type) {
        Class<?> above = type;
        while (above != null && !allows(above)) {
            above = above.getSuperclass();
        }
        if (above == null || above == Object.class) {
            for (Class<?> contract : type.getInterfaces()) {
                if (allows(contract)) {
                    return contract;
                }
            }
        }
        return above == null ? Object.class : above;
    }

    public boolean isInTestFile(String className) {
        return className.equals(topLevel) || className.startsWith(topLevel + "$");
    }

    private boolean allows(int modifiers, Class<?> owner) {
        return Modifier.isPublic(modifiers)
                || isInTestFile(owner.getName())
                || !Modifier.isPrivate(modifiers) && owner.getPackageName().equals(home);
    }
}
