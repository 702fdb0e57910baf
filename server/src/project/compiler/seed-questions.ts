/**
 * What libstdc++, libc++, glibc, GoogleTest, Boost.Config and GLib commonly ask. The first probe answers these too,
 * which spares most files a second run of the compiler. Any other question is asked when it comes up.
 */

const words = (list: string): string[] => list.trim().split(/\s+/);
const prefixed = (prefix: string, list: string): string[] => words(list).map((name) => prefix + name);
const bothSpellings = (list: string): string[] => words(list).flatMap((name) => [name, `__${name}__`]);

const BUILTINS = `
  add_overflow sub_overflow mul_overflow addressof assume assume_aligned bit_cast bswap16 bswap32 bswap64 bswap128
  clzg ctzg popcountg constant_p COLUMN FILE LINE coro_noop dynamic_object_size expect fclose invoke
  is_constant_evaluated is_corresponding_member is_pointer_interconvertible_with_class is_virtual_base_of
  is_implicit_lifetime launder operator_new operator_delete source_location sprintf strlen trap debugtrap
  unreachable verbose_trap toupper isinf common_type clear_padding char_memchr wmemchr wcslen`;

const TRAITS = `
  abstract aggregate array base_of bounded_array unbounded_array class compound const convertible destructible empty
  enum final function fundamental integral invocable layout_compatible lvalue_reference rvalue_reference
  member_function_pointer member_object_pointer member_pointer nothrow_assignable nothrow_constructible
  nothrow_convertible nothrow_destructible nothrow_invocable object pod pointer pointer_interconvertible_base_of
  reference referenceable same scalar scoped_enum signed unsigned trivially_assignable trivially_constructible
  trivially_copyable trivially_destructible trivially_relocatable trivially_equality_comparable void volatile
  target_arch target_os`;

const TRANSFORMS = `
  add_lvalue_reference add_rvalue_reference add_pointer array_extent array_rank decay make_integer_seq integer_pack
  make_signed make_unsigned remove_all_extents remove_const remove_cv remove_cvref remove_extent remove_pointer
  remove_reference remove_reference_t remove_volatile type_pack_element has_unique_object_representations
  reference_constructs_from_temporary reference_converts_from_temporary`;

const ATTRIBUTES = `
  abi_tag alloc_align alloc_size always_inline artificial cleanup cold const constructor deprecated diagnose_if
  disable_tail_calls enable_if exclude_from_explicit_instantiation fallthrough format format_arg hot indirect_return
  init_priority internal_linkage malloc may_alias no_instrument_function no_sanitize no_sanitize_address
  no_sanitize_memory no_sanitize_thread no_unique_address nodebug nodiscard noinline nonnull noreturn nothrow packed
  preferred_name pure returns_nonnull sentinel type_visibility unused used using_if_exists visibility
  warn_unused_result weak`;

const STANDARD_ATTRIBUTES =
  'assume deprecated fallthrough likely unlikely maybe_unused no_unique_address nodiscard noreturn';

const CXX_FEATURES = `
  aggregate_nsdmi alias_templates alignas alignof atomic attributes auto_type binary_literals constexpr decltype
  decltype_auto decltype_incomplete_return_types default_function_template_args defaulted_functions deleted_functions
  exceptions explicit_conversions generalized_initializers generic_lambdas init_captures inline_namespaces lambdas
  local_type_template_args noexcept nullptr override_control range_for raw_string_literals
  reference_qualified_functions relaxed_constexpr return_type_deduction rtti rvalue_references static_assert
  strong_enums thread_local trailing_return unicode_literals unrestricted_unions user_literals variable_templates
  variadic_templates`;

const FEATURES = `
  address_sanitizer hwaddress_sanitizer memory_sanitizer thread_sanitizer undefined_behavior_sanitizer modules blocks
  objc_arc objc_arc_weak nullability ptrauth_calls experimental_library attribute_analyzer_noreturn c_alignas c_atomic
  c_static_assert c_generic_selections attribute_deprecated_with_message __attribute_deprecated_with_message__
  attribute_unavailable_with_message has_nothrow_assign has_nothrow_constructor has_nothrow_copy has_trivial_assign
  has_trivial_constructor has_trivial_copy has_trivial_destructor has_virtual_destructor is_abstract is_base_of
  is_class is_convertible_to is_empty is_enum is_final is_pod is_polymorphic is_union is_trivially_assignable
  is_trivially_constructible`;

export function seedQuestions(cxx: boolean): string[] {
  const ask = (operator: string, operands: string[]): string[] => operands.map((name) => `${operator}(${name})`);
  const types = cxx ? [...prefixed('__is_', TRAITS), ...prefixed('__', TRANSFORMS)] : [];
  const cxxFeatures = cxx ? bothSpellings(prefixed('cxx_', CXX_FEATURES).join(' ')) : [];
  // `::` is no token in older C.
  const scoped = cxx ? words('gnu::unused gnu::fallthrough clang::fallthrough clang::lifetimebound') : [];
  return [
    ...ask('__has_builtin', [...prefixed('__builtin_', BUILTINS), ...types]),
    ...ask('__has_attribute', bothSpellings(ATTRIBUTES)),
    ...ask('__has_cpp_attribute', [...bothSpellings(STANDARD_ATTRIBUTES), ...scoped]),
    ...ask('__has_c_attribute', cxx ? [] : bothSpellings(STANDARD_ATTRIBUTES)),
    ...ask('__has_feature', [...words(FEATURES), ...cxxFeatures]),
    ...ask('__has_extension', [...words(FEATURES), ...cxxFeatures]),
    ...ask('__has_warning', words('"-Wimplicit-fallthrough" "-Wsign-compare" "-Wdeprecated-copy"')),
    ...ask('__building_module', words('_Builtin_stddef _Builtin_intrinsics')),
    ...ask('__is_identifier', [
      ...words('__int64 __float128 __has_unique_object_representations __is_aggregate __is_same'),
      ...words('__builtin_is_constant_evaluated __builtin_launder'),
    ]),
  ];
}
