package dev.tacit.agent.boot;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** Keeps the compiler from inlining the copy of a template's method, as it does all others. */
@Target(ElementType.METHOD)
@interface OutOfLine {}
