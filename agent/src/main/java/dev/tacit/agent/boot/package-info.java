/**
 * Templates: classes that never run under these names. The build copies each with the names in it
 * replaced, and the agent defines the copy where it has to live. They use no nested class and no
 * lambda, since those would not be copied along.
 *
 * <p>It may use only {@code spi}.
 */
@NullMarked
package dev.tacit.agent.boot;

import org.jspecify.annotations.NullMarked;
