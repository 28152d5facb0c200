package dev.stubcoder.harness.protocol;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** An abstract class whose nested subclasses travel as the variants of an enum of the server do. */
@Retention(RetentionPolicy.RUNTIME)
@interface Union {}
