/**
 * Applications, as sequential Java with {@code @Atomic}. Most are in the manner of STAMP and
 * Lee-TM. May use {@code bench}.
 */
package dev.tacit.bench.apps;
