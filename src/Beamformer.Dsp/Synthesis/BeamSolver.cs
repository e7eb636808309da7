using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp.Fitting;
using Beamformer.Dsp.Nulling;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Zones;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Turns commands into weights and codes for one array. Safe to use from several threads.</summary>
public sealed class BeamSolver
{
    private readonly Lazy<EvenQuantizer?> _evenQuantizer;
    private readonly ZoneGate?[] _gates = new ZoneGate?[2];
    private readonly BoundedCache<double, Quantizer> _quantizers = new(
        maxBytes: 96 << 20,
        quantizer => quantizer.SizeBytes,
        FitCache.MaxOperators
    );
    private readonly bool _hasFixedChannels;
    private readonly Lazy<FitCache> _fits;
    private Steerer? _spareSteerer;

    /// <summary>A solver for these antennas and the channels that feed them.</summary>
    /// <param name="array">The antennas.</param>
    /// <param name="channels">
    /// One for each element. By default, each has 8 bits of phase lag and 7 bits of attenuation in 0.25 dB steps.
    /// </param>
    public BeamSolver(AntennaArray array, IEnumerable<Channel>? channels = null)
    {
        Array = array;
        Channels =
        [
            .. channels
                ?? Enumerable.Repeat(new Channel(StateTable.PhaseSteps(256, -360.0 / 256), StateTable.LossSteps(128, 0.25)), array.Count),
        ];
        Require.That(
            Channels.Length == array.Count,
            nameof(channels),
            $"there are {Channels.Length} for {array.Count} elements; give one for each."
        );
        HasAttenuators = Channels.Any(channel => channel.Attenuation.Count > 1);
        _evenQuantizer = new Lazy<EvenQuantizer?>(() => EvenQuantizer.For(Channels, VectorBits));
        _hasFixedChannels = Quantizer.IsFixed(Channels);
        Nulls = new NullContext(array, Channels, QuantizerAt);
        _fits = new Lazy<FitCache>(() => new FitCache(array, LeakOf, VectorBits, progress => Fitting?.Invoke(this, progress)));
    }

    /// <summary>
    /// Reports on the factorisation that an array which is no ideal sphere needs once for each frequency. Raised on the solving thread.
    /// </summary>
    public event EventHandler<FitProgress>? Fitting;

    /// <summary>The antennas.</summary>
    public AntennaArray Array { get; }

    /// <summary>The channel behind each element.</summary>
    public ImmutableArray<Channel> Channels { get; }

    /// <summary>How well the array is known, if it has a calibration that says.</summary>
    public Accuracy? Accuracy { get; internal init; }

    /// <summary>Where a survey found that accuracy.</summary>
    internal Coverage? Coverage { get; init; }

    /// <summary>The solver that a calibration was applied to, or else this one.</summary>
    [System.Diagnostics.CodeAnalysis.AllowNull]
    internal BeamSolver Nominal
    {
        get => field ?? this;
        init;
    }

    /// <summary>Where its calibration holds, if that is a stored one.</summary>
    internal CalibrationScope? Scope { get; init; }

    /// <summary>
    /// The solver that takes the commands of the receive path, where that has a calibration of its own. The antennas and channels of
    /// this one are then those of the transmit path.
    /// </summary>
    internal BeamSolver? Receiving { get; private init; }

    /// <summary>Without any, every element is always at full drive, and beams and nulls are made with phase alone.</summary>
    internal bool HasAttenuators { get; }

    internal FitCache Fits => _fits.Value;

    internal NullContext Nulls { get; }

    /// <summary>For <see cref="StepPolarization"/>.</summary>
    internal ConcurrentDictionary<double, Polarization?> BestHands { get; } = [];

    /// <summary>Rises whenever a step has had to plan something.</summary>
    internal long PlansMade =>
        Fits.OperatorsMade + _quantizers.MadeCount + Nulls.Plans.MadeCount + (_gates[0]?.FieldsMade ?? 0) + (_gates[1]?.FieldsMade ?? 0);

    internal int VectorBits { get; init; } = Vectors.Lanes.WidestBits;

    internal EvenQuantizer? EvenQuantizer => _evenQuantizer.Value;

    /// <summary>
    /// The order that a pencil gets at this frequency when it names none: about β times the aperture's radius, and less on a sphere whose
    /// elements are too few.
    /// </summary>
    public int DefaultOrderAt(double frequencyHz)
    {
        CommandValidation.CheckElectricalSize(frequencyHz, Array, nameof(frequencyHz));
        return DefaultOrder.For(Array, new FrequencyBand(frequencyHz, frequencyHz));
    }

    /// <summary>Synthesises, compensates and quantises a command.</summary>
    /// <exception cref="InvalidInputException">The command cannot be carried out.</exception>
    public BeamSolution Solve(BeamCommand command) => SolveCancellably(command, CancellationToken.None);

    /// <summary>
    /// Works out now what steering a command at these frequencies needs, so that no step has to. <see cref="Fitting"/> reports on it.
    /// </summary>
    /// <param name="command">One that has been solved, with the <see cref="BeamSolution.Beams"/> of its solution.</param>
    /// <param name="frequenciesHz">Those that it will be moved to.</param>
    /// <param name="cancellation">Stops the work. What is ready by then is kept.</param>
    /// <exception cref="InvalidInputException">A frequency is outside the band, or they need more memory together than is kept.</exception>
    public void Prepare(BeamCommand command, IEnumerable<double> frequenciesHz, CancellationToken cancellation) =>
        Preparation.Run(For(command.Path), command, [.. frequenciesHz.Distinct()], cancellation);

    /// <summary>The solution does not keep the token, so it stays usable after a later cancellation.</summary>
    internal BeamSolution SolveCancellably(BeamCommand command, CancellationToken cancellation)
    {
        var solver = For(command.Path);
        try
        {
            CommandValidation.Check(command, Array, cancellation);
        }
        catch (InvalidInputException error) when (StandingRefusal.Of(error, command) is { } named)
        {
            throw named;
        }

        var steerer = Interlocked.Exchange(ref solver._spareSteerer, null) ?? solver.CreateSteerer();
        steerer.Cancellation = cancellation;
        try
        {
            return solver.SolveWith(steerer, command, cancellation);
        }
        finally
        {
            steerer.Cancellation = CancellationToken.None;
            solver._spareSteerer = steerer;
        }
    }

    /// <summary>A new hot path for this array.</summary>
    public Steerer CreateSteerer() => new(this);

    /// <summary>The complex gain of each channel at these codes, where 1 is full drive.</summary>
    public Complex[] DrivesOf(IReadOnlyList<ChannelCodes> codes, double frequencyHz)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Count, Channels.Length, nameof(codes));
        return [.. Channels.Zip(codes, (channel, code) => channel.Response(code, frequencyHz))];
    }

    /// <summary>What any codes radiate into each keep-out zone of a path. The service latches none with a margin below 0.</summary>
    public ZoneLevel[] ZoneLevelsOf(IReadOnlyList<ChannelCodes> codes, double frequencyHz, SignalPath path)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Count, Channels.Length, nameof(codes));
        CommandValidation.CheckFrequency(frequencyHz, Array, nameof(frequencyHz));
        return GateOf(path).Levels([.. codes], new FrequencyBand(frequencyHz, frequencyHz), [], CancellationToken.None);
    }

    /// <summary>The solver whose antennas and channels are those of a path.</summary>
    internal BeamSolver For(SignalPath path) => path == SignalPath.Receive ? Receiving ?? this : this;

    /// <summary>What judges a path's frames against the keep-out zones. It is the same object each time.</summary>
    internal ZoneGate GateOf(SignalPath path)
    {
        var solver = For(path);
        ref var gate = ref solver._gates[(int)path];
        if (gate is null)
        {
            Interlocked.CompareExchange(ref gate, new ZoneGate(solver, path), null);
        }

        return gate;
    }

    /// <summary>For working things out. The service's gate knows only the configuration's zones.</summary>
    internal BeamSolver WithKeepOut(ImmutableArray<Geometry.KeepOutZone> zones) =>
        Copy(Array.WithKeepOut(zones), Nominal, Scope, Receiving?.WithKeepOut(zones));

    internal BeamSolver WithReceiving(BeamSolver? receiving) => Copy(Array, Nominal, Scope, receiving);

    internal BeamSolver WithScope(CalibrationScope scope) => Copy(Array, Nominal, scope, Receiving);

    /// <summary>Keeps the calibrations, so that muting an element does not wait for them to be unpacked again.</summary>
    internal BeamSolver WithDisabled(IReadOnlyCollection<int> elements) =>
        Copy(
            Array.WithDisabled(elements),
            Nominal == this ? null : Nominal.WithDisabled(elements),
            Scope,
            Receiving?.WithDisabled(elements)
        );

    /// <summary>The weight that takes the hardest-driven channel to its 0 dB.</summary>
    internal double LargestDrive(IEnumerable<Complex> weights, double frequencyHz) =>
        weights
            .Zip(Channels, (weight, channel) => channel.Calibration is null ? weight : weight / channel.GainAt(frequencyHz))
            .Max(Complex.Abs);

    /// <summary>The channels' states at a frequency. If it has been used lately, this allocates nothing.</summary>
    internal Quantizer QuantizerAt(double frequencyHz, CancellationToken cancellation = default)
    {
        var key = _hasFixedChannels ? 0 : frequencyHz;
        return _quantizers.Find(key) ?? MakeQuantizer(key, frequencyHz, cancellation);
    }

    private Quantizer MakeQuantizer(double key, double frequencyHz, CancellationToken cancellation) =>
        _quantizers.Get(key, () => new Quantizer(Channels, frequencyHz, cancellation), cancellation);

    private Complex LeakOf(int element, double frequencyHz) => Channels[element].Response(Channels[element].SafeCodes, frequencyHz);

    private BeamSolver Copy(AntennaArray array, BeamSolver? nominal, CalibrationScope? scope, BeamSolver? receiving) =>
        new(array, Channels)
        {
            Accuracy = Accuracy,
            Coverage = Coverage,
            Nominal = nominal,
            Scope = scope,
            Receiving = receiving,
            VectorBits = VectorBits,
        };

    private BeamSolution SolveWith(Steerer steerer, BeamCommand command, CancellationToken cancellation)
    {
        var polarized = PolarizationChoice.Resolve(Array, command);
        var beams = BeamResolution.Resolve(PhaseSteering.AsMade(this, polarized), range => DefaultOrder.For(Array, range), cancellation);
        var resolved = polarized with { Beams = beams };
        var wanted = new WantedPattern(beams, Array.Mounting, cancellation);
        var codes = new ChannelCodes[Array.Count];
        steerer.Warnings = [];
        steerer.Steer(resolved, codes);

        // The steerer's buffers will be used again.
        var general = steerer.General;
        Complex[]? weights = general is null ? null : [.. general.Weights];
        var largestHeld = general?.LargestHeldWeight ?? steerer.LargestHeldWeight;
        var solution = new BeamSolution(
            this,
            polarized,
            () => weights ?? ReferenceWeights.Of(Array, wanted, command.Compensation, command.FrequencyHz),
            general?.FullDriveWeight ?? largestHeld
        )
        {
            Asked = command,
            Beams = beams,
            Aims = [.. wanted.Aims],
            Codes = [.. codes],
            CodesWithoutZones = general?.CodesWithoutZones,
            Warnings =
            [
                .. AimWarnings.For(this, resolved, codes, isBentByZones: general?.CodesWithoutZones is not null, cancellation),
                .. BeamWarnings.For(Array, polarized, wanted),
                .. BeamWarnings.WithoutAttenuators(this, command),
                .. BeamWarnings.ForHeldLevel(general?.LargestWeight ?? steerer.LargestWeight, largestHeld),
                .. steerer.Warnings,
            ],
        };
        return solution.WithWarnings(ZoneWarnings.For(this, solution, cancellation));
    }
}
