r"""Says that a step which is marked `verify` could be neither proved nor refuted, and why.

Where one more declaration would prove it, that is named and offered. `riccilint check` does not
fail on this rule; `riccilint verify` does.

## Example

```latex
% tensor: preset gr
% tensor: verify
\[ R_{ab} = \mystery R_{ba} \]
```

Instead:

```latex
% tensor: preset gr
% tensor: verify
\[ R_{ab} = R_{ba} \]
```
"""

RULE = "not-verified"
