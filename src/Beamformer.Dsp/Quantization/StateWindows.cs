using System.Numerics;
using System.Runtime.CompilerServices;

namespace Beamformer.Dsp.Quantization;

/// <summary>
/// A part's states in order of phase or of level, with a table that goes from any such value straight to the four states about it.
/// Levels are in nepers, and phases in radians.
/// </summary>
internal sealed class StateWindows
{
    public const int Width = 4;

    private const int BinsPerState = 4;

    // For each bin, the first state of its window.
    private readonly ushort[] _starts;
    private readonly float _origin;
    private readonly float _binsPerUnit;

    /// <summary>The states come in order, with two more at each end so that every window is whole.</summary>
    private StateWindows((int Code, Complex Logarithm)[] states, Func<Complex, double> keyOf, double origin, double span)
    {
        Codes = [.. states.Select(state => (short)state.Code)];
        Levels = [.. states.Select(state => (float)state.Logarithm.Real)];
        Phases = [.. states.Select(state => (float)state.Logarithm.Imaginary)];
        LowestLevel = Levels.Min();
        HighestLevel = Levels.Max();
        MeanLevel = Levels.Average();
        _starts = new ushort[BinsPerState * states.Length];
        _origin = (float)origin;
        _binsPerUnit = (float)(_starts.Length / span);
        var start = 0;
        for (var bin = 0; bin < _starts.Length; bin++)
        {
            var centre = origin + (span * (bin + 0.5) / _starts.Length);
            while (start + Width < states.Length && keyOf(states[start + (Width / 2)].Logarithm) < centre)
            {
                start++;
            }

            _starts[bin] = (ushort)start;
        }
    }

    public short[] Codes { get; }

    public float[] Levels { get; }

    public float[] Phases { get; }

    public float LowestLevel { get; }

    public float HighestLevel { get; }

    public float MeanLevel { get; }

    /// <summary>For phases from −π to π.</summary>
    public static StateWindows ByPhase(Complex[] logarithms)
    {
        (int Code, Complex Logarithm)[] order = [.. logarithms.Index().OrderBy(state => state.Item.Imaginary)];
        (int, Complex) Wrapped(int place)
        {
            var turns = (int)Math.Floor((double)place / order.Length);
            var (code, logarithm) = order[place - (turns * order.Length)];
            return (code, logarithm + new Complex(0, Math.Tau * turns));
        }

        return new StateWindows(
            [.. Enumerable.Range(-2, order.Length + Width).Select(Wrapped)],
            value => value.Imaginary,
            -Math.PI,
            Math.Tau
        );
    }

    public static StateWindows ByLevel(Complex[] logarithms)
    {
        (int Code, Complex Logarithm)[] order = [.. logarithms.Index().OrderBy(state => state.Item.Real)];

        // Neighbours in a window must not be a turn apart.
        for (var place = order.Length - 2; place >= 0; place--)
        {
            var (own, above) = (order[place].Logarithm, order[place + 1].Logarithm.Imaginary);
            order[place].Logarithm = new Complex(own.Real, above + Math.IEEERemainder(own.Imaginary - above, Math.Tau));
        }

        // The lowest may be far under the rest, and is in the first bin's window anyway.
        var origin = order[Math.Min(1, order.Length - 1)].Logarithm.Real;
        var span = Math.Max(order[^1].Logarithm.Real - origin, 1e-3);
        return new StateWindows([order[0], order[0], .. order, order[^1], order[^1]], value => value.Real, origin, span);
    }

    /// <summary>Where the window about a value starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StartOf(float key) =>
        _starts[Math.Min(Math.Max(float.ConvertToIntegerNative<int>((key - _origin) * _binsPerUnit), 0), _starts.Length - 1)];
}
