/** Tests of what plain code sees of a commit. May use the API, steps and {@code kit}. */
@NullMarked
package dev.tacit.conformance.handoff;

import org.jspecify.annotations.NullMarked;
