/**
 * The old values that writers keep for the snapshots that are open, and the limits on a snapshot's
 * own writes. {@link dev.tacit.stm.internal.snapshots.OpenSnapshots} has the design.
 *
 * <p>It may use {@code spi}, {@code toolkit}, {@code logs}, {@code heap} and {@code waiting}.
 */
@NullMarked
package dev.tacit.stm.internal.snapshots;

import org.jspecify.annotations.NullMarked;
