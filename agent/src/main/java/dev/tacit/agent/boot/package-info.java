/**
 * Templates: classes that never run under these names. At start-up each is copied to where it has
 * to live, with the names in it replaced. They use no nested class and no lambda, since those would
 * not be copied along.
 */
@NullMarked
package dev.tacit.agent.boot;

import org.jspecify.annotations.NullMarked;
