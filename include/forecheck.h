/* forecheck: a constraint solver. Made by include/generate; do not edit.
 *
 * A pointer argument is null, or valid for what its function's description says: a live handle, a
 * UTF-8 string, or an array of the stated length that overlaps no other argument. Null is an error,
 * except for an empty array and for a callback's data. Arrays and strings are copied.
 *
 * A solve, count or enumeration that a limit or forecheck_interrupt cut short goes on when the
 * same call is made again.
 */

#ifndef FORECHECK_H
#define FORECHECK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The relation `==`.
#define FORECHECK_EQUAL 1

// The relation `!=`.
#define FORECHECK_DIFFERENT 2

// The relation `<=`.
#define FORECHECK_AT_MOST 3

// The relation `>=`.
#define FORECHECK_AT_LEAST 4

// What a call returns. Any negative value is an error, which `forecheck_message` describes.
enum forecheck_status
#ifdef __cplusplus
  : int32_t
#endif // __cplusplus
 {
  // The call did what was asked.
  FORECHECK_OK = 0,
  // There is a solution.
  FORECHECK_SATISFIABLE = 10,
  // There is no solution.
  FORECHECK_UNSATISFIABLE = 20,
  // There is a solution, and none is better.
  FORECHECK_OPTIMAL = 30,
  // A limit or an interruption came first.
  FORECHECK_UNKNOWN = 40,
  // An argument is null, out of range or makes no sense.
  FORECHECK_ERROR_INVALID = -1,
  // The input is well formed, but cannot be solved as written.
  FORECHECK_ERROR_UNSUPPORTED = -2,
  // An option is unknown, has a bad value, or does not go with another.
  FORECHECK_ERROR_OPTION = -3,
  // The problem is larger than a stated limit.
  FORECHECK_ERROR_LIMIT = -4,
  // A number would not fit.
  FORECHECK_ERROR_OVERFLOW = -5,
  // A solution failed its last check, as it can when a predicate changes its answer.
  FORECHECK_ERROR_VIOLATION = -6,
  // A file could not be read.
  FORECHECK_ERROR_IO = -7,
  // The solver is in another call, or holds no answer of the kind asked for.
  FORECHECK_ERROR_STATE = -8,
  // A fault in forecheck. The handle can then only be freed.
  FORECHECK_ERROR_INTERNAL = -9,
};
#ifndef __cplusplus
typedef int32_t forecheck_status;
#endif // __cplusplus

// Variables, which are numbered from 0 as they are added, and constraints.
typedef struct forecheck_model forecheck_model;

// A compiled model, and a search over it.
typedef struct forecheck_solver forecheck_solver;

// One step of an expression in postfix order. `x + 3` is {"var", x}, {"const", 3}, {"add", 2}.
typedef struct {
  // "var", "const", or an operator of XCSP3.
  const char *op;
  // The variable, the constant, or the number of operands.
  int64_t number;
} forecheck_step;

// Looks at the values of some variables. It must return, and not throw or jump out.
typedef bool (*forecheck_callback)(void *data, const int64_t *values, size_t count);

// A restriction of one variable.
typedef struct {
  // The variable.
  uint32_t var;
  // `FORECHECK_EQUAL`, `FORECHECK_DIFFERENT`, `FORECHECK_AT_MOST` or `FORECHECK_AT_LEAST`.
  int relation;
  // The value that it is compared with.
  int64_t value;
} forecheck_assumption;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The library's name and version.
const char *forecheck_signature(void);

// The message of this thread's last error, or "". It is valid until the thread's next error.
const char *forecheck_message(void);

// Makes a model with no variables.
forecheck_status forecheck_model_new(forecheck_model **model);

// Reads any problem file that the command line reads. After an error, `*model` is null.
//
// `options` are as in "colors=4 max-input=512", or "". A graph needs `colors`. `free-search` ignores
// FlatZinc's search annotations. A variable of XCSP3 that is in no constraint is held to its first
// value, unless `fix-unconstrained=false`. The four `max-` limits are the command line's.
forecheck_status forecheck_model_read(const char *path,
                                      const char *options,
                                      forecheck_model **model);

// Frees a model, or does nothing for null. Its solvers live on.
void forecheck_model_free(forecheck_model *model);

// Adds a variable with the values from `least` to `most`. Its name is used in messages.
forecheck_status forecheck_add_variable(forecheck_model *model,
                                        const char *name,
                                        int64_t least,
                                        int64_t most,
                                        uint32_t *var);

// Adds a variable with these values, in this order.
forecheck_status forecheck_add_listed_variable(forecheck_model *model,
                                               const char *name,
                                               const int64_t *values,
                                               size_t count,
                                               uint32_t *var);

// Gives the number of variables.
forecheck_status forecheck_variable_count(const forecheck_model *model, uint32_t *count);

// Writes a variable's name as `snprintf` would, and gives its whole length.
forecheck_status forecheck_variable_name(const forecheck_model *model,
                                         uint32_t var,
                                         char *name,
                                         size_t capacity,
                                         size_t *length);

// Requires the variables to take different values.
forecheck_status forecheck_add_all_different(forecheck_model *model,
                                             const uint32_t *vars,
                                             size_t count);

// Requires `arity` variables to form one of `count` tuples, which are laid end to end; or none of
// them, if `allowed` is false.
forecheck_status forecheck_add_table(forecheck_model *model,
                                     const uint32_t *vars,
                                     size_t arity,
                                     const int64_t *tuples,
                                     size_t count,
                                     bool allowed);

// Requires the sum of `coefficients[i] * vars[i]` to stand in a relation to `value`.
forecheck_status forecheck_add_linear(forecheck_model *model,
                                      const int64_t *coefficients,
                                      const uint32_t *vars,
                                      size_t count,
                                      int relation,
                                      int64_t value);

// Requires an expression not to be zero.
forecheck_status forecheck_add_expression(forecheck_model *model,
                                          const forecheck_step *steps,
                                          size_t count);

// Requires `test` to return true for the values of the variables, and always the same answer for
// the same values. Solvers of the model call it until they are freed, from every thread that
// searches.
forecheck_status forecheck_add_predicate(forecheck_model *model,
                                         const uint32_t *vars,
                                         size_t count,
                                         forecheck_callback test,
                                         void *data);

// Makes `forecheck_solve` seek the least value of an expression. A model has one objective at most.
forecheck_status forecheck_minimize(forecheck_model *model,
                                    const forecheck_step *steps,
                                    size_t count);

// Makes `forecheck_solve` seek the greatest value of an expression. A model has one objective at most.
forecheck_status forecheck_maximize(forecheck_model *model,
                                    const forecheck_step *steps,
                                    size_t count);

// Compiles a model. Later changes to the model do not reach the solver. `options` are the command
// line's search flags, as in "look-ahead=fc time-limit=2", or "". After an error, `*solver` is null.
forecheck_status forecheck_solver_new(const forecheck_model *model,
                                      const char *options,
                                      forecheck_solver **solver);

// Frees a solver, or does nothing for null.
void forecheck_solver_free(forecheck_solver *solver);

// Replaces the assumptions, which hold for every later call.
forecheck_status forecheck_assume(forecheck_solver *solver,
                                  const forecheck_assumption *assumptions,
                                  size_t count);

// Looks for a solution, and returns the verdict. With an objective, `FORECHECK_SATISFIABLE` says
// that a limit came before the proof that the solution is the best.
forecheck_status forecheck_solve(forecheck_solver *solver);

// Gives a variable's value in the solution that `forecheck_solve` just found.
forecheck_status forecheck_value(const forecheck_solver *solver, uint32_t var, int64_t *value);

// Gives the objective's value in the solution that `forecheck_solve` just found.
forecheck_status forecheck_objective(const forecheck_solver *solver, int64_t *value);

// Calls `visit` with the values of all variables in each solution, for as long as it returns true.
// Returns `FORECHECK_OK` if there are no more solutions, and otherwise `FORECHECK_UNKNOWN`.
// A solution that fails its check against the model ends it with `FORECHECK_ERROR_VIOLATION`.
forecheck_status forecheck_enumerate(forecheck_solver *solver,
                                     forecheck_callback visit,
                                     void *data);

// Counts the solutions. `FORECHECK_UNKNOWN` says that there may be more than these.
forecheck_status forecheck_count(forecheck_solver *solver, uint64_t *count);

// Finds a minimal set of the assumptions that leaves no solution, and returns
// `FORECHECK_UNSATISFIABLE`. It writes as many as fit, and gives the number of all. That is 0 if
// it returns `FORECHECK_SATISFIABLE`. With `FORECHECK_UNKNOWN`, any that it gives leave no solution
// but may not be minimal, and the same call starts again.
forecheck_status forecheck_failed_assumptions(forecheck_solver *solver,
                                              forecheck_assumption *failed,
                                              size_t capacity,
                                              size_t *count);

// Reasons without search. Returns `FORECHECK_UNSATISFIABLE` if a variable is left with no value,
// and otherwise `FORECHECK_OK`; or `FORECHECK_UNKNOWN` if it was cut short, and may have left more.
forecheck_status forecheck_propagate(forecheck_solver *solver);

// Writes the values that `forecheck_propagate` just left to a variable, as many as fit, and gives
// the number of all.
forecheck_status forecheck_domain(const forecheck_solver *solver,
                                  uint32_t var,
                                  int64_t *values,
                                  size_t capacity,
                                  size_t *count);

// Makes the running call return as if it had reached a limit; or the next, if none is running.
// Any thread may call it, and so may a callback or a signal handler.
forecheck_status forecheck_interrupt(const forecheck_solver *solver);

#ifdef __cplusplus
} // extern "C"
#endif // __cplusplus

#endif /* FORECHECK_H */
