package dev.stubcoder.harness.protocol;

import com.google.gson.annotations.SerializedName;
import java.util.List;

/** A method or a constructor. */
public final class Member extends Data {
    public JavaType owner;
    public String name;
    /** The parameter types by which the JVM finds it. */
    public List<JavaType> erased;
    /** The parameter types at the place of use, with generics resolved. */
    public List<JavaType> parameters;

    public List<String> parameterNames;
    public JavaType returns;

    @SerializedName("throws")
    public List<JavaType> checkedExceptions;

    public boolean varargs;
    public boolean isAbstract;
    /** Another method has its name and its number of parameters. */
    public boolean overloaded;
}
