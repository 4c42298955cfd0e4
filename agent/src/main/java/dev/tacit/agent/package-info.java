/**
 * The Java agent. Nothing here is for applications to call.
 *
 * <p>One write, from an {@code @Atomic} method to the heap: {@code AtomicStubs} puts the
 * transaction loop in place of the method's body. The loop calls the body's twin, which {@code
 * Twins} generates on first use. In the twin, {@code MemoryAccesses} has turned the write into a
 * call of {@code boot.Bridge}, which hands it to the transaction. {@code Invocations} has turned
 * each call into a {@code Site}, which {@code Targets} links to another twin or, as {@code
 * BoundaryTable} says, to plain code.
 */
@NullMarked
package dev.tacit.agent;

import org.jspecify.annotations.NullMarked;
