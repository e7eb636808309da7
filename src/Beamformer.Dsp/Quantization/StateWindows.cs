using System.Numerics;

namespace Beamformer.Dsp.Quantization;

/// <summary>
/// A part's states in order of phase or of level, with a table that goes from any such value straight to the four states about it.
/// Levels are in nepers, and phases in radians.
/// </summary>
internal sealed class StateWindows
{
    public const int Width = 4;

    private const int BinsPerState = 2;

    /// <summary>
    /// The states come in order of their key, with two more at each end so that every window is whole. What a part does besides is its side
    /// effect: a shifter's level, or an attenuator's phase.
    /// </summary>
    private StateWindows((int Code, Complex Logarithm)[] states, bool isByPhase, double origin, double span)
    {
        Codes = [.. states.Select(state => (short)state.Code)];
        Levels = [.. states.Select(state => (float)state.Logarithm.Real)];
        Phases = [.. states.Select(state => (float)state.Logarithm.Imaginary)];
        Bins = new StateBin[BinsPerState * states.Length];
        Origin = (float)origin;
        BinsPerUnit = (float)((Bins.Length - 1) / span);
        var (keys, sideEffects) = isByPhase ? (Phases, Levels) : (Levels, Phases);
        var start = 0;
        for (var bin = 0; bin < Bins.Length; bin++)
        {
            while (start + Width < states.Length && keys[start + (Width / 2)] < origin + (bin / BinsPerUnit))
            {
                start++;
            }

            Bins[bin] = new StateBin(start, (sideEffects[start + 1] + sideEffects[start + 2]) / 2);
        }
    }

    /// <summary>Bin n is about the value <see cref="Origin"/> + n / <see cref="BinsPerUnit"/>.</summary>
    public StateBin[] Bins { get; }

    public float Origin { get; }

    public float BinsPerUnit { get; }

    public short[] Codes { get; }

    public float[] Levels { get; }

    public float[] Phases { get; }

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
            isByPhase: true,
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
        return new StateWindows([order[0], order[0], .. order, order[^1], order[^1]], isByPhase: false, origin, span);
    }
}

/// <summary>Where a window starts, and the side effect of the states in its middle.</summary>
internal readonly record struct StateBin(int Start, float SideEffect);
