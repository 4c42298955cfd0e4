/** What the suites share: threads, probes and latches that work inside transactions. */
@NullMarked
package dev.tacit.conformance.kit;

import org.jspecify.annotations.NullMarked;
