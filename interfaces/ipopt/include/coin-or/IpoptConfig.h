/* slcl's implementation of Ipopt's interfaces. The version is that of the interface it follows. */
#pragma once

#define IPOPT_VERSION "3.14.0"
#define IPOPT_VERSION_MAJOR 3
#define IPOPT_VERSION_MINOR 14
#define IPOPT_VERSION_RELEASE 0

/* Lets a program tell that it is built on slcl. */
#define IPOPT_IS_SLCL 1

#define IPOPTLIB_EXPORT __attribute__((visibility("default")))
#define IPOPT_CALLCONV
