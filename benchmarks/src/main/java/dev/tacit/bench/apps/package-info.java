/**
 * Applications, as sequential Java with {@code @Atomic}. Three are in the manner of STAMP. May use
 * {@code bench}.
 */
package dev.tacit.bench.apps;
