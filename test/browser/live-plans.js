// Loaded unchanged by every runtime that is compared.

/** A plan, and a check of it on an impulse. The input waits in the plan's own array, where it must survive. */
async function checkedPlan({ createFft, createConvolution }, index, backend) {
  const n = 2 + ((37 * index) % 500);
  const height = index + 1;
  const worst = (values, exact) =>
    values.reduce((most, value, i) => Math.max(most, Math.abs(value / height - exact(i))), 0);
  if (index % 4 === 0) {
    const { arrays, convolve, dispose } = await createConvolution({ shape: [n], backend });
    arrays[0][2] = height;
    arrays[1].fill(1);
    return { dispose, error: () => worst(convolve(arrays[0], arrays[1]), (i) => (i < 2 ? 0 : 1)) };
  }
  const real = index % 4 === 1;
  const { values, forward, dispose } = await createFft({ shape: [n], real, backend });
  values[real ? 1 : 2] = height;
  const root = (i) => (i & 1 ? Math.sin : Math.cos)((-2 * Math.PI * (i >> 1)) / n);
  return { dispose, error: () => worst(forward(values), root) };
}

/** Holds 1,000 plans while a third are replaced and a large one takes more memory, then checks them all. */
export async function livePlans(transforms, backend) {
  const plans = await Promise.all(Array.from({ length: 1000 }, (_, i) => checkedPlan(transforms, i, backend)));
  for (let i = 0; i < plans.length; i += 3) {
    plans[i].dispose();
    plans[i] = await checkedPlan(transforms, i + 1001, backend);
  }
  const large = await transforms.createFft({ shape: [2048, 2048], backend });
  large.values.fill(Number.NaN, 0, 1 << 20);
  const errors = plans.map((plan) => plan.error());
  for (const plan of [large, ...plans]) plan.dispose();
  return { checked: errors.length, error: Math.max(...errors) };
}
