"""Problems that several tests share."""

import numpy as np
from scipy import sparse

import slcl

HS071_X = [1.0, 4.7429996, 3.8211500, 1.3794083]
HS071_OPTIMUM = 17.0140172892


class Values(slcl.Nlp):
    """Hock and Schittkowski's problem 71."""

    product = 25.0

    def get_nlp_info(self):
        return slcl.NlpInfo(variables=4, constraints=2)

    def get_bounds_info(self):
        return 1, 5, [self.product, 40], [None, 40]

    def get_starting_point(self):
        return [1, 5, 5, 1]

    def eval_f(self, x):
        return x[0] * x[3] * x[:3].sum() + x[2]

    def eval_g(self, x):
        return [x.prod(), x @ x]


class Gradients(Values):
    def eval_grad_f(self, x):
        return np.array([x[3] * (x[0] + x[:3].sum()), x[0] * x[3], x[0] * x[3] + 1, x[0] * x[:3].sum()])

    def eval_jac_g(self, x):
        return np.array([x.prod() / x, 2 * x])


class Hessians(Gradients):
    def eval_h(self, x, obj_factor, lam):
        objective = np.zeros((4, 4))
        objective[0] = objective[:, 0] = [2 * x[3], x[3], x[3], x[0] + x[:3].sum()]
        objective[3, 1:3] = objective[1:3, 3] = x[0]
        product = x.prod() / np.outer(x, x) * (1 - np.eye(4))
        return obj_factor * objective + lam[0] * product + 2 * lam[1] * np.eye(4)


class Hinges(slcl.Nlp):
    """Pulls x to 2, with x[i] + max(0, x[i + 1] - 1)^3 <= 1.5. At the start, its derivatives are diagonal."""

    size = 40

    def __init__(self, form=sparse.csr_array):
        self.form = form

    def get_nlp_info(self):
        return slcl.NlpInfo(self.size, self.size - 1)

    def get_bounds_info(self):
        return None, None, None, 1.5

    def eval_f(self, x):
        return ((x - 2) ** 2).sum()

    def eval_grad_f(self, x):
        return 2 * (x - 2)

    def eval_g(self, x):
        return x[:-1] + np.maximum(0, x[1:] - 1) ** 3

    def eval_jac_g(self, x):
        slopes = np.diag(3 * np.maximum(0, x[1:] - 1) ** 2, 1)[:-1]
        return self.form(np.eye(self.size - 1, self.size) + slopes)

    def eval_h(self, x, obj_factor, lam):
        return self.form(np.diag(2 * obj_factor + np.append(0, 6 * lam * np.maximum(0, x[1:] - 1))))


def himmelblau(x):
    return (x[0] ** 2 + x[1] - 11) ** 2 + (x[0] + x[1] ** 2 - 7) ** 2


def with_methods(base, **methods):
    return type("Variant", (base,), methods)()
