using System.Numerics;

namespace Beamformer.Dsp.Quantization;

/// <summary>The complex gain of each state of a part, at each frequency. Time goes as e^{+jωt}, so a lag is a negative angle.</summary>
public sealed class StateTable
{
    internal const int MaxStates = 1 << 15;

    private readonly Func<int, double, Complex> _response;
    private SortedStates? _fixedStates;

    /// <summary>A part with any response.</summary>
    /// <param name="count">The number of states, from 1 to 32,768.</param>
    /// <param name="response">The gain of a state at a frequency in hertz, where 1 is full drive.</param>
    public StateTable(int count, Func<int, double, Complex> response)
    {
        Count = Require.InRange(count, 1, MaxStates, nameof(count));
        _response = response;
    }

    /// <summary>The number of states.</summary>
    public int Count { get; }

    /// <summary>Whether the response is known to be the same at every frequency.</summary>
    internal bool IsFixed { get; private init; }

    /// <summary>The delay that each state of a delay line adds, or 0 for any other part.</summary>
    internal double DelayPerStateS { get; private init; }

    /// <summary>The measurements behind it, if it was read from files.</summary>
    internal MeasuredStates? Measured { get; init; }

    /// <summary>An ideal phase shifter. A negative step is a lag, and a positive one a lead.</summary>
    public static StateTable PhaseSteps(int count, double stepDeg) => Fixed(count, state => Units.Phasor(0, state * stepDeg));

    /// <summary>An ideal true-time-delay line. A negative step is a line whose state 0 is its longest.</summary>
    public static StateTable DelaySteps(int count, double stepS) =>
        new(count, (state, frequencyHz) => Complex.FromPolarCoordinates(1, -Math.Tau * frequencyHz * state * stepS))
        {
            DelayPerStateS = stepS,
        };

    /// <summary>An ideal attenuator, whose state 0 has no loss.</summary>
    public static StateTable LossSteps(int count, double stepDb) => Fixed(count, state => Units.DbToAmplitude(-state * stepDb));

    /// <summary>The gain of a state.</summary>
    public Complex Response(int state, double frequencyHz) =>
        (uint)state < (uint)Count
            ? _response(state, frequencyHz)
            : throw new ArgumentOutOfRangeException(nameof(state), state, $"The part has {Count} states.");

    /// <summary>Those of a fixed table are sorted only once.</summary>
    internal SortedStates SortedAt(double frequencyHz) =>
        IsFixed ? _fixedStates ??= new SortedStates(this, frequencyHz) : new SortedStates(this, frequencyHz);

    /// <summary>These states in the place of a part's nominal ones. A measured delay line must still be known as one.</summary>
    internal StateTable InPlaceOf(StateTable nominal) =>
        nominal.DelayPerStateS == 0 || DelayPerStateS != 0
            ? this
            : new StateTable(Count, _response) { Measured = Measured, DelayPerStateS = nominal.DelayPerStateS };

    /// <summary>A part whose response is the same at every frequency.</summary>
    internal static StateTable Fixed(int count, Func<int, Complex> response)
    {
        var responses = Enumerable.Range(0, Require.InRange(count, 1, MaxStates, nameof(count))).Select(response).ToArray();
        return new StateTable(count, (state, _) => responses[state]) { IsFixed = true };
    }
}
