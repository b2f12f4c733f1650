# make install PREFIX=DIR      builds, then installs the command, the library, its headers and the plugins
# make uninstall PREFIX=DIR    removes them
#
# DESTDIR stages an installation. With BUILT=target/debug, or any other profile's folder, Cargo is not run.

PREFIX ?= /usr/local
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
CFLAGS ?= -O2
CXXFLAGS ?= -O2

prefix := $(shell realpath -ms -- '$(patsubst ~/%,$(HOME)/%,$(PREFIX))')
BINDIR ?= $(prefix)/bin
LIBDIR ?= $(prefix)/lib
INCLUDEDIR ?= $(prefix)/include
DATADIR ?= $(prefix)/share/recurra

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
# Raise this with any change that breaks a compiled program.
SONAME := librecurra.so.0
SHARED := librecurra.so.$(VERSION)
SYSTEM_LIBS := -lstdc++ -lpthread -ldl -lm

profile := $(or $(BUILT),$(CARGO_TARGET_DIR)/release)
ARCHIVE ?= $(profile)/librecurra_ffi.a
OUT ?= $(profile)/make
warnings := -Wall -Wextra

# A module is built where its host's headers are installed.
singular_flags := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags Singular 2>/dev/null))
has_pari := $(shell $(CC) $(CPPFLAGS) -E -include pari/pari.h -x c /dev/null >/dev/null 2>&1 && echo yes)
modules := $(if $(singular_flags),singular/recurra_module.so) $(if $(has_pari),gp/recurra_gp.so)
scripts := singular/recurra.lib macaulay2/Recurra.m2 macaulay2/Recurra-doc.m2 gp/recurra.gp \
	cocoa/recurra-cocoa.H cocoa/recurra.cpkg5 maple/Recurra.mpl
hosts := $(sort $(dir $(scripts)))
packages := pkgconfig/recurra.pc cmake/recurra/recurra-config.cmake cmake/recurra/recurra-config-version.cmake

.PHONY: all cargo install uninstall
.DELETE_ON_ERROR:

all: $(OUT)/$(SONAME) $(addprefix $(OUT)/,$(modules))
	$(if $(singular_flags),,@echo "Skipped the Singular module: it needs Singular's headers (libsingular4-dev).")
	$(if $(has_pari),,@echo "Skipped the GP module: it needs PARI's headers (libpari-dev).")

ifndef BUILT
$(ARCHIVE): cargo ;
cargo:
	$(CARGO) build --release --package recurra --package recurra-ffi --target-dir '$(CARGO_TARGET_DIR)'
endif

# Linked here, since Cargo's shared libraries hide C++ symbols. It stays mapped after dlclose (nodelete), as the
# host's threads may hold our thread-local destructors.
$(OUT)/$(SONAME): $(ARCHIVE) ffi/package/exports.map
	mkdir -p $(@D)
	$(CXX) -shared $(LDFLAGS) -o $@ -Wl,--whole-archive $< -Wl,--no-whole-archive $(SYSTEM_LIBS) \
		-Wl,-soname,$(SONAME),--version-script,ffi/package/exports.map,--gc-sections,--strip-debug,-z,nodelete,-z,defs

# A module finds the library by its place under DATADIR.
link_module = -shared -fPIC $(warnings) -Iffi/include $(CPPFLAGS) $(LDFLAGS) -o $@ $< $(OUT)/$(SONAME) \
	-Wl,-rpath,'$$ORIGIN/$(shell realpath -ms --relative-to='$(DATADIR)/host' '$(LIBDIR)')'

$(OUT)/singular/recurra_module.so: plugins/singular/module.cpp $(wildcard plugins/singular/*.hpp plugins/*.h) \
		ffi/include/recurra.hpp | $(OUT)/$(SONAME)
	mkdir -p $(@D)
	$(CXX) -std=c++17 $(CXXFLAGS) $(singular_flags) $(link_module)

$(OUT)/gp/recurra_gp.so: plugins/gp/shim.c $(wildcard plugins/*.h) ffi/include/recurra.h | $(OUT)/$(SONAME)
	mkdir -p $(@D)
	$(CC) $(CFLAGS) $(link_module)

# Installs the file $(1) as $(2), with this installation's paths filled in.
escape = $(subst |,\|,$(subst &,\&,$(1)))
fill = sed $(foreach name,BINDIR LIBDIR INCLUDEDIR DATADIR VERSION SONAME SHARED SYSTEM_LIBS, \
	-e 's|@$(name)@|$(call escape,$($(name)))|g') $(1) | install -D -m 644 /dev/stdin $(2)

install: all
	install -D -m 755 $(profile)/recurra '$(DESTDIR)$(BINDIR)/recurra'
	install -D -m 644 -t '$(DESTDIR)$(INCLUDEDIR)' ffi/include/recurra.h ffi/include/recurra.hpp
	install -D -m 644 $(ARCHIVE) '$(DESTDIR)$(LIBDIR)/librecurra.a'
	install -m 755 $(OUT)/$(SONAME) '$(DESTDIR)$(LIBDIR)/$(SHARED)'
	ln -sf $(SHARED) '$(DESTDIR)$(LIBDIR)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/librecurra.so'
	@for file in $(packages); do $(call fill,ffi/package/$${file##*/},'$(DESTDIR)$(LIBDIR)'/$$file) || exit; done
	@for file in $(scripts); do $(call fill,plugins/$$file,'$(DESTDIR)$(DATADIR)'/$$file) || exit; done
	@for file in $(modules); do install -m 755 $(OUT)/$$file '$(DESTDIR)$(DATADIR)'/$$file || exit; done

uninstall:
	rm -f '$(DESTDIR)$(BINDIR)/recurra' $(foreach file,recurra.h recurra.hpp,'$(DESTDIR)$(INCLUDEDIR)/$(file)')
	rm -f $(foreach file,librecurra.a librecurra.so $(SONAME) $(SHARED) $(packages),'$(DESTDIR)$(LIBDIR)/$(file)')
	rm -f $(foreach file,$(scripts) singular/recurra_module.so gp/recurra_gp.so,'$(DESTDIR)$(DATADIR)/$(file)')
	rmdir $(foreach host,$(hosts) /,'$(DESTDIR)$(DATADIR)/$(host)') '$(DESTDIR)$(LIBDIR)/cmake/recurra' 2>/dev/null || true
