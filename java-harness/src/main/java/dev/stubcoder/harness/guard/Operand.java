package dev.stubcoder.harness.guard;

import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** A value that a hook hands to the guard, as the bytecode that loads it. No lambdas: they would slow start-up. */
abstract class Operand {
    private static final Type FILE = Type.getObjectType("java/io/File");
    private static final Type STRING = Type.getObjectType("java/lang/String");
    private static final Type PATH = Type.getObjectType("java/nio/file/Path");

    /** Leaves one reference on the stack. */
    abstract void load(GeneratorAdapter code, Type owner);

    static Operand receiver() {
        return new Operand() {
            @Override
            void load(GeneratorAdapter code, Type owner) {
                code.loadThis();
            }
        };
    }

    static Operand argument(int index) {
        return new Operand() {
            @Override
            void load(GeneratorAdapter code, Type owner) {
                code.loadArg(index);
                code.valueOf(code.getArgumentTypes()[index]);
            }
        };
    }

    static Operand field(String name, String type) {
        return new Operand() {
            @Override
            void load(GeneratorAdapter code, Type owner) {
                code.loadThis();
                code.getField(owner, name, Type.getObjectType(type));
            }
        };
    }

    /** The path that native code will see. A call to getPath could be overridden, or be counted by a spy. */
    static Operand pathOf(Operand file) {
        return new Operand() {
            @Override
            void load(GeneratorAdapter code, Type owner) {
                file.load(code, owner);
                code.getField(FILE, "path", STRING);
            }
        };
    }

    /** The peer's port in an implementation of a socket. */
    static Operand portOf(Operand socket, String type) {
        return new Operand() {
            @Override
            void load(GeneratorAdapter code, Type owner) {
                socket.load(code, owner);
                code.getField(Type.getObjectType(type), "port", Type.INT_TYPE);
                code.valueOf(Type.INT_TYPE);
            }
        };
    }

    /** A path that is relative to the folder of a secure directory stream. */
    static Operand within(Operand stream, Operand path) {
        return new Operand() {
            @Override
            void load(GeneratorAdapter code, Type owner) {
                Type entries = Type.getObjectType("sun/nio/fs/UnixDirectoryStream");
                stream.load(code, owner);
                code.checkCast(owner);
                code.getField(owner, "ds", entries);
                code.invokeVirtual(entries, new Method("directory", "()Lsun/nio/fs/UnixPath;"));
                path.load(code, owner);
                code.invokeInterface(PATH, new Method("resolve", PATH, new Type[] {PATH}));
            }
        };
    }
}
