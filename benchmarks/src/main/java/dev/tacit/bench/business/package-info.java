/** What a shop or a planner does in one request, as sequential Java. May use {@code bench}. */
package dev.tacit.bench.business;
