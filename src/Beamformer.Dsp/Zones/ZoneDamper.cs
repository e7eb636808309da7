using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Steering;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Zones;

/// <summary>
/// Damps a beam that is too high nearly all over the zones, no more than it needs. That saves pressing its lobes down one at a time. It is
/// used again for every step.
/// </summary>
internal sealed class ZoneDamper(int elements)
{
    // As shares of the limit, the RMS and edge fields with which the gate mostly passes a beam.
    private const double PassingRms = 0.47;
    private const double PassingEdge = 0.85;

    // What power in the zones may cost against a change of the weights. Beyond the last, cuts cost the beam less.
    private static readonly float[] Strengths = [.. Enumerable.Range(0, 16).Select(rung => 0.5f * MathF.Pow(1.4f, rung))];

    private readonly SplitVector _split = new(elements);
    private readonly AlignedRows<float> _rows = SplitRow.Rows(4, elements);
    private readonly float[] _kept = new float[SplitRow.LengthFor(elements)];
    private readonly SplitVector _product = new(elements);
    private readonly List<float[]> _aims = [];
    private SplitVector _edge = new(0);
    private ZoneField _field = null!;
    private int _aimCount;
    private double _peak;

    private ZoneDamping Damping => _field.Damping!;

    // Each is a SplitRow of modes.
    private Span<float> Free => _rows[0];

    private Span<float> Damped => _rows[1];

    private Span<float> Scratch => _rows[2];

    private Span<float> Beam => _rows[3];

    /// <summary>The RMS field of weights that peak at an aim, as a share of the limits. It is 0 where they cannot be damped.</summary>
    public double CrowdingOf(ZoneWatch watch, Complex[] weights)
    {
        _field = watch.Field;
        if (_field.Damping is null)
        {
            return 0;
        }

        _peak = watch.PeakAtAims(weights);
        SplitRow.Fill(Scratch, weights);
        Multiply(Damping.ToModes, Scratch, Free);
        return RmsOf(Free) / _peak;
    }

    /// <summary>Damps the weights whose crowding was just found, and says whether that is likely to be enough.</summary>
    /// <param name="draft">Has the aims.</param>
    /// <param name="movable">A <see cref="SplitRow"/> of 1 for both parts of an element that may move, and else 0.</param>
    /// <param name="change">Gets the change of the weights, as a <see cref="SplitRow"/>.</param>
    public bool Damp(Draft draft, ReadOnlySpan<float> movable, Span<float> change)
    {
        NoteAims(draft, movable);
        var allowance = Damping.AllowancePerNorm * Math.Sqrt(_field.Rows.Kernels.Dot(Free, Free));
        var limit = _peak - Math.Min(allowance, ZoneMeter.LargestErrorShare * _peak);
        var last = Strengths.Length - 1;
        var rung = WeakestRung(0, last, limit, byEdge: false);
        var isEnough = Suffices(rung, limit, byEdge: true);
        if (!isEnough && rung < last && Suffices(last, limit, byEdge: true))
        {
            rung = WeakestRung(rung + 1, last, limit, byEdge: true);
            isEnough = true;
        }

        DampBy(Strengths[rung]);
        TensorPrimitives.Subtract<float>(Damped, Free, Scratch);
        Multiply(Damping.ToWeights, Scratch, change);
        TensorPrimitives.Multiply(change, movable, change);
        return isEnough;
    }

    /// <summary>Finds the modes of the plainest beam towards each aim, and keeps their conjugates, which give the field that way.</summary>
    private void NoteAims(Draft draft, ReadOnlySpan<float> movable)
    {
        _aimCount = draft.Aims.Count;
        for (var aim = 0; aim < _aimCount; aim++)
        {
            if (_aims.Count == aim)
            {
                _aims.Add(new float[_kept.Length]);
            }

            SplitRow.Fill(Scratch, draft.TowardsAim(aim).Co, _field.Scale);
            TensorPrimitives.Multiply(Scratch, movable, Scratch);
            SplitRow.Conjugate(Scratch);
            Multiply(Damping.ToModes, Scratch, _aims[aim]);
            SplitRow.Conjugate(_aims[aim]);
        }
    }

    /// <summary>The last rung if none suffices.</summary>
    private int WeakestRung(int low, int high, double limit, bool byEdge)
    {
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Suffices(middle, limit, byEdge) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    private bool Suffices(int rung, double limit, bool byEdge)
    {
        DampBy(Strengths[rung]);
        return byEdge ? LargestOnEdge() <= PassingEdge * limit : RmsOf(Damped) <= PassingRms * limit;
    }

    private void DampBy(float strength)
    {
        var half = _kept.Length / 2;
        var kept = _kept.AsSpan(0, half);
        TensorPrimitives.Multiply(Damping.Shares, strength, kept);
        TensorPrimitives.Add(kept, 1, kept);
        TensorPrimitives.Reciprocal<float>(kept, kept);
        kept.CopyTo(_kept.AsSpan(half));
        TensorPrimitives.Multiply<float>(Free, _kept, Damped);

        // The beams lose a little too. A damped beam towards each aim makes that up, and raises no lobe.
        var kernels = _field.Rows.Kernels;
        for (var aim = 0; aim < _aimCount; aim++)
        {
            var towardsAim = _aims[aim];
            TensorPrimitives.Multiply<float>(towardsAim, _kept, Beam);
            var lost = kernels.Apply(towardsAim, Free) - kernels.Apply(towardsAim, Damped);
            var perBeam = kernels.Dot(towardsAim, Beam);
            kernels.AddConjugate(Beam, perBeam > 0 ? lost / perBeam : Complex.Zero, Damped);
        }
    }

    private double RmsOf(ReadOnlySpan<float> modes) =>
        Math.Sqrt(Damping.PowerPerShare * _field.Rows.Kernels.SumPowers(modes, Damping.Shares));

    private double LargestOnEdge()
    {
        if (_edge.Count < Damping.ToEdge.Rows)
        {
            _edge = new SplitVector(Damping.ToEdge.Rows);
        }

        SplitRow.CopyTo(Damped, _split);
        Damping.ToEdge.Multiply(_split, _edge);
        var samples = Damping.EdgeSamples;
        var largest = 0.0;
        for (var sample = 0; sample < samples; sample++)
        {
            var second = _field.Rows.Components == 1 ? 0 : _edge[samples + sample].Power();
            largest = double.MaxNative(largest, _edge[sample].Power() + second);
        }

        return Math.Sqrt(largest);
    }

    private void Multiply(ComplexMatrix matrix, ReadOnlySpan<float> row, Span<float> product)
    {
        SplitRow.CopyTo(row, _split);
        matrix.Multiply(_split, _product);
        _product.Real.CopyTo(product);
        _product.Imaginary.CopyTo(product[_product.Real.Length..]);
    }
}
