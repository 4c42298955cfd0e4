/**
 * The runtime that all engines share. Nothing in this package or below it is API: any release may
 * change it.
 *
 * <p>This package itself holds only the superclass of the explicit references, and uses no other.
 */
@NullMarked
package dev.tacit.stm.internal;

import org.jspecify.annotations.NullMarked;
