/** Tests of whom a commit wakes, and of what a wait costs. May use the API and {@code kit}. */
@NullMarked
package dev.tacit.conformance.waiting;

import org.jspecify.annotations.NullMarked;
