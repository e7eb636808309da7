using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Zones;

/// <summary>
/// Makes the least change to a set of weights that brings every direction of the zones under its limit. It presses down the worst one,
/// again and again, so a zone takes only the freedom that it needs. The fields towards the beams and in the nulls stay as they are.
/// </summary>
/// <param name="watches">One for each frequency.</param>
/// <param name="towardsAims">The co-polar response towards each beam.</param>
/// <param name="inNulls">The responses that the nulls have brought to zero.</param>
/// <param name="isMovable">By element.</param>
/// <param name="byPhase">Whether only phases may change, which is true to the first order and so has to be repeated.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class ZoneProjection(
    IReadOnlyList<ZoneWatch> watches,
    IReadOnlyList<Complex[]> towardsAims,
    IEnumerable<Complex[]> inNulls,
    bool[] isMovable,
    bool byPhase,
    CancellationToken cancellation
)
{
    // A cut goes this far under the bound, or the field would turn a little and be over it again. Half way back counts as met.
    private const double CutDepth = 0.92;
    private const double MetExcess = (1 + CutDepth) / 2;
    private const int MaxRounds = 40;
    private const int MaxCutsPerElement = 20;

    // Of a null's response. What is left out changes its depth by less than the codes do.
    private const double NullTolerance = 1e-3;

    private readonly List<Complex[]> _nullBasis = SpanOf(inNulls, isMovable, cancellation);

    /// <summary>The same, with fewer elements that may change.</summary>
    public ZoneProjection Moving(Func<int, bool> mayMove) =>
        new(watches, towardsAims, _nullBasis, [.. isMovable.Select((moves, element) => moves && mayMove(element))], byPhase, cancellation);

    /// <summary>The changed weights, and whether they meet every limit. If not, they are as far as it came.</summary>
    /// <param name="weights">The weights before.</param>
    /// <param name="fullDrive">The weight that stands for 0 dB.</param>
    /// <param name="tightening">Multiplies every limit.</param>
    /// <param name="largestChange">Where it gives up, as a share of the weights' norm.</param>
    public (Complex[] Weights, bool IsMet) Apply(Complex[] weights, double fullDrive, double tightening, double largestChange)
    {
        var least = Start(weights);
        var changed = (Complex[])weights.Clone();
        var largestPower = largestChange * largestChange * ComplexVectors.Power(weights);
        var cutsLeft = MaxCutsPerElement * weights.Length;
        for (var round = 0; round < MaxRounds; round++)
        {
            if (Excess(changed, fullDrive, tightening) <= 1)
            {
                return (changed, true);
            }

            var spots = new Hotspots(watches);
            if (spots.IsHopeless)
            {
                break;
            }

            while (spots.Worst(changed) is var (spot, amplitude, bound) && amplitude > MetExcess * bound)
            {
                cancellation.ThrowIfCancellationRequested();
                var isCut = least.Cut(NormalOf(spots.ResponseAlongField(spot, amplitude), weights), amplitude - (CutDepth * bound));
                TensorPrimitives.Add<double>(Parts(weights), least.Change, Parts(changed));
                if (!isCut || --cutsLeft == 0 || TensorPrimitives.SumOfSquares<double>(least.Change) > largestPower)
                {
                    return (changed, false);
                }
            }
        }

        return (changed, false);
    }

    /// <summary>The worst sample's level over its limit.</summary>
    public double Excess(Complex[] weights, double fullDrive, double tightening) =>
        watches.Cancellable(cancellation).Max(watch => watch.Meter.Excesses[watch.Read(weights, fullDrive, tightening, cancellation)]);

    private static Span<double> Parts(Complex[] values) => MemoryMarshal.Cast<Complex, double>(values.AsSpan());

    /// <summary>The few responses of which the rest are nearly sums. Taking the most different first keeps them few.</summary>
    private static List<Complex[]> SpanOf(IEnumerable<Complex[]> responses, bool[] isMovable, CancellationToken cancellation)
    {
        Complex[][] rests = [.. responses.Select(row => row.Zip(isMovable, (value, moves) => moves ? value : 0).ToArray())];
        var leastPower = NullTolerance * NullTolerance * rests.Select(row => ComplexVectors.Power(row)).DefaultIfEmpty().Max();
        var basis = new List<Complex[]>();
        while (
            rests.MaxBy(row => ComplexVectors.Power(row)) is { } largest && ComplexVectors.Power(largest) is var power && power > leastPower
        )
        {
            var unit = ComplexVectors.Scaled(1 / Math.Sqrt(power), largest);
            basis.Add(unit);
            foreach (var rest in rests.Cancellable(cancellation))
            {
                ComplexVectors.AddScaled(rest, -ComplexVectors.Inner(unit, rest), unit);
            }
        }

        return basis;
    }

    private LeastChange Start(Complex[] weights)
    {
        var least = new LeastChange(2 * weights.Length);
        foreach (var response in _nullBasis)
        {
            least.Hold(NormalOf(response, weights));
            least.Hold(NormalOf(ComplexVectors.Scaled(Complex.ImaginaryOne, response), weights));
        }

        foreach (var response in towardsAims)
        {
            var inPhase = ComplexVectors.Scaled(Complex.FromPolarCoordinates(1, -response.Apply(weights).Phase), response);
            least.Hold(NormalOf(ComplexVectors.Scaled(Complex.ImaginaryOne, inPhase), weights));

            // Phases that are at their best for a beam cannot move without some loss to it.
            if (!byPhase)
            {
                least.Hold(NormalOf(inPhase, weights));
            }
        }

        return least;
    }

    /// <summary>The direction, among those in which the weights may move, that raises Re Σ response·w fastest.</summary>
    private double[] NormalOf(Complex[] response, Complex[] weights)
    {
        var normal = new double[2 * response.Length];
        var slopes = MemoryMarshal.Cast<double, Complex>(normal.AsSpan());
        for (var element = 0; element < slopes.Length; element++)
        {
            if (!isMovable[element])
            {
                continue;
            }

            slopes[element] = Complex.Conjugate(response[element]);
            if (byPhase)
            {
                var sideways = Complex.ImaginaryOne * weights[element] / weights[element].Magnitude;
                slopes[element] = (response[element] * sideways).Real * sideways;
            }
        }

        return normal;
    }
}
