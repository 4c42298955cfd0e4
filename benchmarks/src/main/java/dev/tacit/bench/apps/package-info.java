/** Applications, as sequential Java with {@code @Atomic}. Three are in the manner of STAMP. */
package dev.tacit.bench.apps;
