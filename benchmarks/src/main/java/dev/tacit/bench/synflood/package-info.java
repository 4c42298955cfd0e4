/**
 * The SYN-flood counting table of Wang, Zhang and Hua, fed with generated numbers. May use {@code
 * bench}.
 */
package dev.tacit.bench.synflood;
