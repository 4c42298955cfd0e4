package dev.tacit.agent.boot;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Leaves the inlining of a barrier to the JIT compilers. The first tier then calls it, which is
 * quicker to compile and to run than a profiled copy, and the second inlines it where it is hot.
 */
@Target(ElementType.METHOD)
@interface InlineIfHot {}
