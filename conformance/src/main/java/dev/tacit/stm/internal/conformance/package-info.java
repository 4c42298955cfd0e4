/**
 * What the conformance suite does in the middle of an attempt, without the attempt's hearing of it:
 * the agent calls the code of any internal package as it is. May use the runtime.
 */
@NullMarked
package dev.tacit.stm.internal.conformance;

import org.jspecify.annotations.NullMarked;
