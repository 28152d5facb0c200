package dev.stubcoder.harness.protocol;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** The name of a variant on the wire, where that is not its class's with a small first letter. */
@Retention(RetentionPolicy.RUNTIME)
@interface Tag {
    String value();
}
