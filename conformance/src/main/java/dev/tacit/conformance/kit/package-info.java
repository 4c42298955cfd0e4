/**
 * What the suites share: threads, probes and latches that work inside transactions. May use the
 * API, and the runtime's internals to choose how a transaction runs.
 */
@NullMarked
package dev.tacit.conformance.kit;

import org.jspecify.annotations.NullMarked;
