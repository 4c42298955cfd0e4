/**
 * The JVM's internals, and its rules for resolving and selecting members.
 *
 * <p>It may use {@code boot} and {@code bytecode}.
 */
@NullMarked
package dev.tacit.agent.jvm;

import org.jspecify.annotations.NullMarked;
