package dev.stubcoder.harness.protocol;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** A class that travels as an array of these fields, or as the only one. Its constructor takes them in order. */
@Retention(RetentionPolicy.RUNTIME)
@interface Tuple {
    String[] value();
}
