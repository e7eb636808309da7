using System.Numerics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Nulling;

/// <summary>Makes the least change to a set of weights that puts nulls into their pattern.</summary>
internal sealed class NullProjection(int elements)
{
    private const double PointDepth = 1e-10;

    // −80 dB. Each further condition of a sector or a band costs gain, and the codes could not hold it anyway.
    private const double ExtendedDepth = 1e-4;

    // Well under what rounding the phases leaves, which the search over the codes then removes.
    private const double PhaseDepth = 2e-4;
    private const double PhaseOverstep = 1.7;
    private const int MaxPhaseRounds = 100;

    private readonly NullBasis _taken = new(elements);
    private readonly Complex[] _projected = new Complex[elements];
    private bool[] _isMet = [];

    /// <summary>The worst condition's field, relative to <paramref name="peak"/>.</summary>
    public static double Depth(Complex[] weights, NullSample[] samples, double peak)
    {
        var worst = 0.0;
        foreach (var sample in samples)
        {
            worst = Math.Max(worst, sample.Response.Apply(weights).Power());
        }

        return Math.Sqrt(worst) / peak;
    }

    public static double Norm(Complex[] values) => Math.Sqrt(ComplexVectors.Power(values));

    /// <summary>Changes the weights in place. Depths are relative to <paramref name="peak"/>, the beam's |Σ response·w|.</summary>
    public void Apply(NullConditions conditions, Complex[] weights, double peak, CancellationToken cancellation)
    {
        if (conditions.Plan.HasOnlyPoints && conditions.Basis(cancellation) is var basis && basis.Rows.Count <= conditions.Freedom)
        {
            for (var row = 0; row < basis.Rows.Count; row++)
            {
                basis.Cancel(row, weights);
            }
        }
        else
        {
            MeetWorstFirst(conditions, weights, peak, cancellation);
        }
    }

    /// <summary>
    /// The same with every weight's size kept: it projects and restores the sizes in turn. Restoring undoes about half of each step, so
    /// the step is nearly doubled.
    /// </summary>
    public void ApplyByPhase(NullConditions conditions, Complex[] weights, double peak, CancellationToken cancellation)
    {
        for (var round = 0; round < MaxPhaseRounds && Depth(weights, conditions.Samples, peak) > PhaseDepth; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            weights.CopyTo(_projected, 0);
            Apply(conditions, _projected, peak, cancellation);
            for (var element = 0; element < elements; element++)
            {
                var moved = weights[element] + (PhaseOverstep * (_projected[element] - weights[element]));
                weights[element] = moved.Power() > 0 ? moved * Math.Sqrt(weights[element].Power() / moved.Power()) : weights[element];
            }
        }
    }

    /// <summary>Meets the worst condition exactly, again and again, so that a sector or a band takes only the freedom that it needs.</summary>
    private void MeetWorstFirst(NullConditions conditions, Complex[] weights, double peak, CancellationToken cancellation)
    {
        var samples = conditions.Samples;
        if (_isMet.Length < samples.Length)
        {
            _isMet = new bool[samples.Length];
        }

        Array.Clear(_isMet);
        _taken.Clear();
        while (WorstUnmet(samples, weights, peak) is { } worst)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_taken.Rows.Count >= conditions.Freedom)
            {
                throw new InvalidInputException(
                    "nulls",
                    $"these are more than the array can place: they need over {conditions.Freedom} conditions, which is half of its elements; remove or narrow some."
                );
            }

            _isMet[worst] = true;
            if (_taken.TryAdd(samples[worst].Response, conditions.IsMovable))
            {
                _taken.Cancel(_taken.Rows.Count - 1, weights);
            }
        }
    }

    private int? WorstUnmet(NullSample[] samples, Complex[] weights, double peak)
    {
        int? worst = null;
        var largestExcess = 1.0;
        for (var index = 0; index < samples.Length; index++)
        {
            var allowed = peak * (samples[index].IsPoint ? PointDepth : ExtendedDepth);
            var excess = _isMet[index] ? 0 : (samples[index].Response.Apply(weights) / allowed).Power();
            if (excess > largestExcess)
            {
                worst = index;
                largestExcess = excess;
            }
        }

        return worst;
    }
}
