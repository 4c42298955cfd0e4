/**
 * Tests of transactions that outgrow their logs, and of refused calls. May use the API and {@code
 * kit}.
 */
@NullMarked
package dev.tacit.conformance.budget;

import org.jspecify.annotations.NullMarked;
