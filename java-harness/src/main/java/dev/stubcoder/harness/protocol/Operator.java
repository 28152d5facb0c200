package dev.stubcoder.harness.protocol;

import com.google.gson.annotations.SerializedName;

/** The arithmetic that a stub program can do. */
public enum Operator {
    @SerializedName("+")
    PLUS,
    @SerializedName("-")
    MINUS,
    @SerializedName("*")
    TIMES,
    @SerializedName("/")
    DIVIDED
}
