AC_INIT([langeq], [0.1.0])
AC_CONFIG_SRCDIR([include/langeq/langeq.h])
AC_CONFIG_AUX_DIR([.aux])
AC_CONFIG_MACRO_DIRS([.aux/m4])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
LT_INIT([disable-static])
AM_PATH_PYTHON([3.9])

PKG_CHECK_MODULES([DEPS], [glib-2.0 >= 2.68 gmp jansson expat])
AC_CHECK_HEADER([uthash.h], [], [AC_MSG_ERROR([uthash.h is missing (Debian: uthash-dev)])])
AC_SEARCH_LIBS([dlopen], [dl])
dnl An optimised command calls nothing in libm, so the linker can drop it (src/base/trigonometry.h).
AC_SEARCH_LIBS([sqrt], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])

dnl src/base does without each of these.
AC_CHECK_FUNCS([getauxval memmem mempcpy memrchr mremap pthread_getattr_np strchrnul])

dnl Loading five shared libraries is a third of a short run, so the command takes their archives if it can.
AC_ARG_ENABLE([static-command],
  [AS_HELP_STRING([--disable-static-command], [link the command to the shared GLib, GMP, Jansson and Expat])])
COMMAND_LIBS=$DEPS_LIBS
AS_IF([test "$enable_static_command" != no], [
  AC_MSG_CHECKING([whether the command can link its libraries statically])
  archives=
  for name in glib-2.0 pcre2-8 gmp jansson expat; do
    archives="$archives $($CC -print-file-name=lib$name.a)"
  done
  saved_LIBS=$LIBS saved_CFLAGS=$CFLAGS
  LIBS="$archives -pthread $LIBS" CFLAGS="$CFLAGS $DEPS_CFLAGS"
  AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <glib.h>]], [[return !g_option_context_new(g_uuid_string_random());]])],
    [COMMAND_LIBS=$archives; AC_MSG_RESULT([yes])], [AC_MSG_RESULT([no])])
  LIBS=$saved_LIBS CFLAGS=$saved_CFLAGS])
AC_SUBST([COMMAND_LIBS])

dnl These are loaded when first needed, since linking them would slow every start.
PKG_CHECK_MODULES([YAML], [yaml-0.1])
PKG_CHECK_MODULES([TREE_SITTER], [tree-sitter])
AS_IF([test -r "$srcdir/packaging/parsers/fetched/pinned"], [],
  [AC_MSG_WARN([source code cannot be read until packaging/parsers/fetch.py has fetched its parsers])])
PKG_CHECK_MODULES([ARCHIVE], [libarchive])
PKG_CHECK_MODULES([CGRAPH], [libcgraph], [
  saved_LIBS=$LIBS saved_CPPFLAGS=$CPPFLAGS
  LIBS="$CGRAPH_LIBS $LIBS" CPPFLAGS="$CPPFLAGS $CGRAPH_CFLAGS"
  AC_CHECK_DECLS([agreadline], [], [], [[#include <cgraph.h>]])
  AC_MSG_CHECKING([for the file that a program with cgraph loads])
  AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <cgraph.h>]], [[return !agread(0, 0);]])],
    [cgraph_library=$($OBJDUMP -p conftest$EXEEXT | $AWK '$2 ~ /libcgraph/ { print $2; exit }')])
  AC_MSG_RESULT([${cgraph_library:-none}])
  LIBS=$saved_LIBS CPPFLAGS=$saved_CPPFLAGS], [:])
AS_IF([test -n "$cgraph_library"], [AC_DEFINE_UNQUOTED([CGRAPH_LIBRARY], ["$cgraph_library"])],
  [AC_MSG_WARN([Graphviz's cgraph is missing, so DOT files cannot be read (Debian: libgraphviz-dev)])])

PKG_CHECK_MODULES([CHECK], [check], [], [AC_MSG_WARN([Check is missing, so "make check" will not build])])

AC_ARG_WITH([unicode-data],
  [AS_HELP_STRING([--with-unicode-data=DIR], [the Unicode Character Database @<:@/usr/share/unicode@:>@])],
  [UNICODE_DATA=$withval], [UNICODE_DATA=/usr/share/unicode])
AS_IF([test -r "$UNICODE_DATA/UnicodeData.txt"], [],
  [AC_MSG_ERROR([$UNICODE_DATA/UnicodeData.txt is missing (Debian: unicode-data)])])
AC_SUBST([UNICODE_DATA])

AC_PATH_PROG([LOWDOWN], [lowdown])
AM_CONDITIONAL([MANUAL], [test -n "$LOWDOWN" || test -r "$srcdir/packaging/man/langeq.1"])
AM_COND_IF([MANUAL], [], [AC_MSG_WARN([lowdown is missing, so there will be no manual pages])])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WERROR=-Werror])
AC_SUBST([WERROR])

AC_ARG_ENABLE([assertions], [AS_HELP_STRING([--enable-assertions], [check the costly invariants too])])
AS_IF([test "$enable_assertions" = yes], [AC_DEFINE([ALL_ASSERTIONS], [1])])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
