/**
 * Generates a method's twin, when a transaction first calls it. A {@link
 * dev.tacit.agent.twins.Linker} binds what the twin names.
 *
 * <p>It may use {@code loops} and {@code boundary}, and what those may.
 */
@NullMarked
package dev.tacit.agent.twins;

import org.jspecify.annotations.NullMarked;
