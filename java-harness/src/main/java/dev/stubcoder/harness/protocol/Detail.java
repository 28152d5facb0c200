package dev.stubcoder.harness.protocol;

import com.google.gson.annotations.SerializedName;

/** How much a run reports beyond its outcome. */
public enum Detail {
    /** No values are traced. */
    @SerializedName("BRIEF")
    BRIEF,
    /** The origins of values, and the constants of the code that ran for the first time. */
    @SerializedName("NEW_CONSTANTS")
    NEW_CONSTANTS,
    /** As {@link #NEW_CONSTANTS}, with the operands of every oracle. */
    @SerializedName("SCORED")
    SCORED,
    /** The origins, the constants of all code that ran, the variables, and the operands of every oracle. */
    @SerializedName("FULL")
    FULL
}
