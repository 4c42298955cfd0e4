/**
 * The four core structures as plain Java with {@code @Atomic}, and the operations on them. May use
 * {@code bench}.
 */
package dev.tacit.bench.core;
