// Calls every function of the C API, rightly and wrongly. Run it from the repository's root.

#undef NDEBUG
#include <assert.h>
#include <string.h>

#include "forecheck.h"

#define OK(call) assert((call) == FORECHECK_OK)
#define FAILS(code, word, call) \
  assert((call) == FORECHECK_ERROR_##code && strstr(forecheck_message(), word))
#define NULL_IS_REFUSED(call) FAILS(INVALID, "null", call)

static forecheck_model *model;
static forecheck_solver *solver;
static uint32_t x[3], var;
static int64_t value;
static uint64_t total;
static size_t count;

static bool accept(void *data, const int64_t *values, size_t length) {
  assert(length == 3 && values[0] != values[1]);
  return --*(int *)data > 0;
}

static bool meddle(void *data, const int64_t *values, size_t length) {
  FAILS(STATE, "another call", forecheck_solve(solver));
  OK(forecheck_interrupt(solver));
  return accept(data, values, length);
}

static void bad_models(void) {
  forecheck_model *none = model;
  forecheck_step one = {"const", 1};
  NULL_IS_REFUSED(forecheck_model_new(NULL));
  NULL_IS_REFUSED(forecheck_model_read(NULL, "", &none));
  assert(none == NULL);
  NULL_IS_REFUSED(forecheck_model_read("examples/map.xml", "", NULL));
  FAILS(IO, "absent.xml", forecheck_model_read("absent.xml", "", &none));
  NULL_IS_REFUSED(forecheck_model_read("examples/map.xml", NULL, &none));
  FAILS(OPTION, "`colours`", forecheck_model_read("examples/petersen.col", "colours=3", &none));
  FAILS(OPTION, "`many`", forecheck_model_read("examples/petersen.col", "colors=many", &none));
  FAILS(LIMIT, "max-variables", forecheck_model_read("examples/map.xml", "max-variables=2", &none));
  FAILS(OPTION, "colors", forecheck_model_read("examples/petersen.col", "", &none));
  NULL_IS_REFUSED(forecheck_add_variable(NULL, "y", 0, 1, &var));
  NULL_IS_REFUSED(forecheck_add_variable(model, NULL, 0, 1, &var));
  NULL_IS_REFUSED(forecheck_add_variable(model, "y", 0, 1, NULL));
  FAILS(INVALID, "above", forecheck_add_variable(model, "y", 1, 0, &var));
  FAILS(INVALID, "UTF-8", forecheck_add_variable(model, "\xff", 0, 1, &var));
  NULL_IS_REFUSED(forecheck_add_listed_variable(model, "y", NULL, 1, &var));
  NULL_IS_REFUSED(forecheck_variable_count(model, NULL));
  NULL_IS_REFUSED(forecheck_variable_name(model, 0, NULL, 1, &count));
  FAILS(INVALID, "variable 3", forecheck_variable_name(model, 3, NULL, 0, &count));
  NULL_IS_REFUSED(forecheck_add_all_different(model, NULL, 2));
  FAILS(INVALID, "cannot have", forecheck_add_all_different(model, x, SIZE_MAX));
  FAILS(INVALID, "variable 7", forecheck_add_all_different(model, (uint32_t[]){0, 7}, 2));
  NULL_IS_REFUSED(forecheck_add_table(model, x, 2, NULL, 1, true));
  FAILS(INVALID, "column", forecheck_add_table(model, x, 0, &value, 1, true));
  FAILS(INVALID, "cannot have", forecheck_add_table(model, x, 2, &value, SIZE_MAX / 2 + 1, true));
  NULL_IS_REFUSED(forecheck_add_linear(model, NULL, x, 1, FORECHECK_EQUAL, 0));
  FAILS(INVALID, "relation", forecheck_add_linear(model, &value, x, 1, 0, 0));
  NULL_IS_REFUSED(forecheck_add_predicate(model, x, 2, NULL, NULL));
  NULL_IS_REFUSED(forecheck_minimize(NULL, &one, 1));
  NULL_IS_REFUSED(forecheck_maximize(NULL, &one, 1));
  NULL_IS_REFUSED(forecheck_add_expression(model, &(forecheck_step){NULL, 0}, 1));
  FAILS(INVALID, "leaves 0", forecheck_add_expression(model, NULL, 0));
  FAILS(INVALID, "leaves 2", forecheck_add_expression(model, (forecheck_step[]){one, one}, 2));
  FAILS(INVALID, "variable -1", forecheck_add_expression(model, &(forecheck_step){"var", -1}, 1));
  FAILS(INVALID, "nand", forecheck_add_expression(model, (forecheck_step[]){one, {"nand", 1}}, 2));
  FAILS(INVALID, "wants", forecheck_add_expression(model, (forecheck_step[]){one, {"eq", 2}}, 2));
  forecheck_step huge = {"const", INT64_MAX}, cube[] = {huge, huge, huge, {"mul", 3}};
  FAILS(OVERFLOW, "bits", forecheck_add_expression(model, cube, 4));
  OK(forecheck_variable_count(model, &var));
  assert(var == 3);
}

static void bad_questions(void) {
  forecheck_solver *none = solver;
  NULL_IS_REFUSED(forecheck_solver_new(NULL, "", &none));
  assert(none == NULL);
  NULL_IS_REFUSED(forecheck_solver_new(model, NULL, &none));
  NULL_IS_REFUSED(forecheck_solver_new(model, "", NULL));
  FAILS(OPTION, "far", forecheck_solver_new(model, "look-ahead=far", &none));
  NULL_IS_REFUSED(forecheck_assume(solver, NULL, 1));
  FAILS(INVALID, "relation", forecheck_assume(solver, &(forecheck_assumption){0, 9, 0}, 1));
  FAILS(INVALID, "variable 3", forecheck_assume(solver, &(forecheck_assumption){3, 1, 0}, 1));
  NULL_IS_REFUSED(forecheck_solve(NULL));
  NULL_IS_REFUSED(forecheck_value(solver, 0, NULL));
  FAILS(STATE, "forecheck_solve", forecheck_value(solver, 0, &value));
  NULL_IS_REFUSED(forecheck_objective(solver, NULL));
  FAILS(STATE, "no objective", forecheck_objective(solver, &value));
  NULL_IS_REFUSED(forecheck_enumerate(solver, NULL, NULL));
  NULL_IS_REFUSED(forecheck_count(solver, NULL));
  NULL_IS_REFUSED(forecheck_failed_assumptions(solver, NULL, 1, &count));
  NULL_IS_REFUSED(forecheck_propagate(NULL));
  NULL_IS_REFUSED(forecheck_domain(solver, 0, NULL, 1, &count));
  FAILS(STATE, "forecheck_propagate", forecheck_domain(solver, 0, NULL, 0, &count));
  NULL_IS_REFUSED(forecheck_interrupt(NULL));
  forecheck_solver_free(NULL);
  forecheck_model_free(NULL);
}

static void listing(void) {
  int left = 2;
  assert(forecheck_enumerate(solver, accept, &left) == FORECHECK_UNKNOWN && left == 0);
  left = 100;
  assert(forecheck_enumerate(solver, meddle, &left) == FORECHECK_UNKNOWN && left == 99);
  OK(forecheck_enumerate(solver, accept, &left));
  assert(left == 100 - 11);
  OK(forecheck_count(solver, &total));
  assert(total == 11);
}

static void assumptions(void) {
  forecheck_assumption failed[2] = {{9, 9, 9}, {9, 9, 9}};
  forecheck_assumption given[] = {{x[0], FORECHECK_AT_LEAST, 2},
                                  {x[2], FORECHECK_DIFFERENT, 0},
                                  {x[1], FORECHECK_AT_MOST, 2}};
  OK(forecheck_assume(solver, given, 2));
  OK(forecheck_interrupt(solver));
  assert(forecheck_solve(solver) == FORECHECK_UNKNOWN);
  assert(forecheck_solve(solver) == FORECHECK_SATISFIABLE);
  OK(forecheck_value(solver, x[2], &value));
  assert(value == 1);
  FAILS(INVALID, "variable 3", forecheck_value(solver, 3, &value));
  assert(forecheck_failed_assumptions(solver, failed, 2, &count) == FORECHECK_SATISFIABLE);
  OK(forecheck_propagate(solver));
  OK(forecheck_domain(solver, x[1], &value, 1, &count));
  assert(count == 1 && value == 3);

  OK(forecheck_assume(solver, given, 3));
  assert(forecheck_solve(solver) == FORECHECK_UNSATISFIABLE);
  assert(forecheck_propagate(solver) == FORECHECK_UNSATISFIABLE);
  assert(forecheck_failed_assumptions(solver, failed, 1, &count) == FORECHECK_UNSATISFIABLE);
  assert(count == 2 && failed[0].relation == FORECHECK_AT_LEAST && failed[1].var == 9);
}

static void files_and_limits(void) {
  char name[2];
  OK(forecheck_model_read("examples/petersen.col", "colors=3 free-search", &model));
  OK(forecheck_variable_name(model, 9, name, sizeof name, &count));
  assert(count == 3 && strcmp(name, "v") == 0);
  OK(forecheck_solver_new(model, "look-ahead=fc node-limit=20", &solver));
  forecheck_model_free(model);
  assert(forecheck_failed_assumptions(solver, NULL, 0, &count) == FORECHECK_SATISFIABLE);
  assert(forecheck_count(solver, &total) == FORECHECK_UNKNOWN);
  while (forecheck_count(solver, &total) == FORECHECK_UNKNOWN) continue;
  assert(total == 120);
  OK(forecheck_interrupt(solver));
  assert(forecheck_failed_assumptions(solver, NULL, 0, &count) == FORECHECK_UNKNOWN);
  forecheck_solver_free(solver);
}

static bool as_told(void *data, const int64_t *values, size_t length) {
  assert(values && length == 3);
  return *(bool *)data;
}

// The predicate is tabulated, so only the check of a solution sees it change its answer.
static void a_wrong_solution_is_not_listed(void) {
  bool allows = true;
  int left = 100;
  OK(forecheck_add_predicate(model, x, 3, as_told, &allows));
  OK(forecheck_solver_new(model, "", &solver));
  allows = false;
  FAILS(VIOLATION, "does not hold", forecheck_enumerate(solver, accept, &left));
  assert(left == 100);
  forecheck_solver_free(solver);
}

int main(void) {
  assert(strstr(forecheck_signature(), "forecheck ") && !*forecheck_message());
  // Three different values from 0 to 3, of which the first two ascend: 12, less one in the table.
  OK(forecheck_model_new(&model));
  for (int i = 0; i < 3; i++) OK(forecheck_add_variable(model, "x", 0, 3, &x[i]));
  OK(forecheck_add_all_different(model, x, 3));
  OK(forecheck_add_expression(model, (forecheck_step[]){{"var", 0}, {"var", 1}, {"lt", 2}}, 3));
  OK(forecheck_add_table(model, x, 3, (int64_t[]){0, 1, 2}, 1, false));
  bad_models();
  OK(forecheck_solver_new(model, "", &solver));
  bad_questions();
  listing();
  assumptions();
  forecheck_solver_free(solver);
  a_wrong_solution_is_not_listed();
  forecheck_model_free(model);
  files_and_limits();
}
