package dev.tacit.stm;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Runs the method, and all that it calls, as one transaction. Other transactions see all of its
 * writes or none. An exception undoes them and reaches the caller unchanged. Called inside another
 * transaction, the method is a nested block that can be undone alone.
 *
 * <p>The body may run more than once. It must have one: an abstract or native method is an error,
 * as is a Kotlin {@code suspend} or {@code inline} function. An overriding method does not inherit
 * the annotation.
 *
 * <p><b>Without {@code -javaagent:tacit-agent.jar} this annotation does nothing.</b> Run {@code
 * guard} when you build, which makes the method throw then, or call {@link Stm#requireAgent()} at
 * start-up.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Atomic {}
