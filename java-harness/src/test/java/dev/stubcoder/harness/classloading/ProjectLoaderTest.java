package dev.stubcoder.harness.classloading;

import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

class ProjectLoaderTest {
    static class EarlierProxy {}

    @Test
    void aProxyWhoseNameAnEarlierContextTookIsDefinedWithTheProject() throws IOException {
        try (ProjectLoader loader = loader()) {
            String name = EarlierProxy.class.getName();
            assertSame(loader, loader.publicDefineClass(name, empty(name), null).getClassLoader());
        }
    }

    @Test
    void anyOtherIsLeftToSpring() throws IOException {
        try (ProjectLoader loader = loader()) {
            String name = "library.NewProxy";
            assertThrows(UnsupportedOperationException.class, () -> loader.publicDefineClass(name, empty(name), null));
        }
    }

    private ProjectLoader loader() {
        return new ProjectLoader(
                List.of(), false, List.of(), List.of(), false, getClass().getClassLoader());
    }

    private static byte[] empty(String name) {
        ClassWriter writer = new ClassWriter(0);
        writer.visit(Opcodes.V11, Opcodes.ACC_PUBLIC, name.replace('.', '/'), null, "java/lang/Object", null);
        return writer.toByteArray();
    }
}
