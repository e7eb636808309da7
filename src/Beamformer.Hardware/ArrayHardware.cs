using System.Diagnostics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware;

/// <summary>
/// The open links of one array. It starts safe and ends safe. When a link fails, the others go safe, the link reconnects by itself,
/// and the array stays safe until the next <see cref="Latch(BeamSolution)"/>. Safe to use from several threads.
/// </summary>
public sealed class ArrayHardware : IDisposable
{
    private readonly Wiring _wiring;
    private readonly LinkRunner[] _runners;
    private readonly bool _simulate;

    // Held for a whole update. Readers take only _published, so they never wait for a bus, and a bus waits only for a copy.
    private readonly Lock _updating = new();
    private readonly Lock _published = new();
    private readonly ChannelCodes[] _codes;
    private SignalPath? _path;
    private bool _isBlank;
    private long _sequence;
    private IFrameLabel? _label;
    private long _step;
    private StoredBeams? _recalledFrom;
    private string? _lastFault;
    private bool _disposed;

    private ArrayHardware(Wiring wiring, bool simulate, Action<string>? busLog, Func<LinkWiring, ILink?> createLink)
    {
        (_wiring, _simulate) = (wiring, simulate);
        _codes = [.. wiring.SafeCodes];
        var emulated = wiring.Links.Where(IsSimulated).ToArray();
        Simulator = emulated.Length == 0 ? null : new Simulator(wiring, emulated);
        _runners =
        [
            .. wiring
                .Links.Where(link => link.Banks.Count > 0)
                .Select(link => new LinkRunner(
                    link,
                    Attached(link.Name, (simulate ? null : createLink(link)) ?? new DirectLink(Simulator!.BusOf(link.Name))),
                    _codes,
                    () => new Thread(OnHealthChanged) { IsBackground = true }.Start()
                )),
        ];

        ILink Attached(string name, ILink link)
        {
            if (link is DirectLink { Bus: ITriggerSource source })
            {
                source.Triggered += () => Triggered?.Invoke();
            }

            return busLog is null ? link : new LoggingLink(name, link, busLog);
        }
    }

    /// <summary>
    /// Raised after a link has gone down or come back, on a thread of its own, since going safe must not wait for a busy pool.
    /// </summary>
    public event EventHandler? LinkChanged;

    /// <summary>Raised at each rising edge of the trigger pin. Handlers must not block.</summary>
    internal event Action? Triggered;

    /// <summary>The emulated chips, or null if every link is real.</summary>
    public Simulator? Simulator { get; }

    /// <summary>A snapshot of the present state.</summary>
    public HardwareStatus Status
    {
        get
        {
            LinkStatus[] links = [.. _runners.Select(runner => new LinkStatus(runner, IsSimulated(runner.Wiring), _wiring.StagesFrames))];
            lock (_published)
            {
                return new HardwareStatus
                {
                    State =
                        links.Any(link => !link.Up) ? ArrayState.Faulted
                        : _path is null ? ArrayState.Safe
                        : ArrayState.Active,
                    Sequence = _sequence,
                    Codes = [.. _codes],
                    Links = [.. links],
                    LastFault = _lastFault,
                    Path = _path,
                    Label = _label,
                    Step = _step,
                    IsBlank = _isBlank,
                };
            }
        }
    }

    /// <summary>Opens every link, and latches the safe frame.</summary>
    /// <param name="wiring">The hardware.</param>
    /// <param name="simulate">Puts emulated chips behind every link.</param>
    /// <param name="busLog">Gets a line for each step on each bus. It is called from the links' threads, and must not throw.</param>
    /// <exception cref="HardwareFaultException">
    /// A bus of the host's own could not be opened. An absent controller is no exception: the array starts faulted, and waits for it.
    /// </exception>
    public static ArrayHardware Open(Wiring wiring, bool simulate = false, Action<string>? busLog = null) =>
        OpenWith(wiring, link => link.Settings.CreateLink(link), simulate, busLog);

    /// <summary>Latches a beam, and returns its sequence number once the chips hold it.</summary>
    /// <exception cref="HardwareFaultException">A link is down, or failed.</exception>
    public long Latch(BeamSolution solution) => Latch(solution.Codes.AsSpan(), solution.Command.Path);

    /// <summary>Latches any codes, one pair for each element, and returns their sequence number once the chips hold them.</summary>
    /// <exception cref="HardwareFaultException">A link is down, or failed.</exception>
    public long Latch(ReadOnlySpan<ChannelCodes> codes, SignalPath path) => LatchWith(codes, path, default).Sequence;

    /// <summary>Sends the whole safe frame, whatever the chips are thought to hold, and returns its sequence number.</summary>
    /// <exception cref="HardwareFaultException">A link is down, so its chips may not be safe. The others are.</exception>
    public long GoSafe() => GoSafe(null);

    /// <summary>Goes safe, and closes the links.</summary>
    public void Dispose()
    {
        lock (_updating)
        {
            if (!_disposed)
            {
                MakeSafe(null);
                _disposed = true;
                Parallel.ForEach(_runners, runner => runner.Dispose());
            }
        }
    }

    internal static ArrayHardware OpenWith(
        Wiring wiring,
        Func<LinkWiring, ILink?> createLink,
        bool simulate = false,
        Action<string>? busLog = null
    )
    {
        var hardware = new ArrayHardware(wiring, simulate, busLog, createLink);
        Task.WaitAll(hardware._runners.Select(runner => Task.Factory.StartNew(runner.Start, TaskCreationOptions.LongRunning)));
        hardware._lastFault = hardware.DescribeDownLinks();
        if (
            hardware._lastFault is { } fault
            && hardware._runners.Any(runner => runner.Fault is not null && !runner.Wiring.Settings.IsRemovable)
        )
        {
            hardware.Dispose();
            throw new HardwareFaultException(fault);
        }

        hardware.Publish(wiring.SafeCodes.AsSpan(), null, default);
        return hardware;
    }

    internal LatchReceipt LatchWith(ReadOnlySpan<ChannelCodes> codes, SignalPath path, in LatchOptions options)
    {
        CheckCodes(codes);
        lock (_updating)
        {
            RequireHealthy(options.IfSequence);
            var stored = options.Stored?.Beams;
            var wanted = new Wanted
            {
                Codes = codes,
                Held = _path is null || _isBlank ? [] : _codes,
                Path = path,
                HeldPath = _isBlank ? null : _path,
                HeldIsRecalled = _recalledFrom is not null,
            };
            for (var link = 0; link < _runners.Length; link++)
            {
                _runners[link]
                    .Encode(
                        wanted,
                        stored?.Links[link],
                        options.Stored?.Position ?? 0,
                        followsRecall: stored == _recalledFrom && path == _path
                    );
            }

            var handedOverAt = Stopwatch.GetTimestamp();
            if (_wiring.StagesFrames)
            {
                OnEveryLink(LinkJob.Stage);
                ThrowOnFault();
            }

            OnEveryLink(_wiring.StagesFrames ? LinkJob.Commit : LinkJob.Apply);
            ThrowOnFault();
            var latchedAt = handedOverAt;
            foreach (var runner in _runners)
            {
                latchedAt = Math.Max(latchedAt, runner.JobDoneAt);
            }

            return new LatchReceipt(Publish(codes, path, options), handedOverAt, latchedAt);
        }
    }

    /// <summary>
    /// Sends the safe frame in the place of a beam. The array stays active, since the next beam will come with no further command.
    /// </summary>
    internal LatchReceipt Blank(SignalPath path, in LatchOptions options)
    {
        lock (_updating)
        {
            RequireHealthy(options.IfSequence);
            var handedOverAt = Stopwatch.GetTimestamp();
            if (!_isBlank)
            {
                OnEveryLink(LinkJob.GoSafe);
                ThrowOnFault();
            }

            var sequence = Publish(_wiring.SafeCodes.AsSpan(), path, options with { Stored = null }, isBlank: true);
            return new LatchReceipt(sequence, handedOverAt, Stopwatch.GetTimestamp());
        }
    }

    /// <summary>Finds room for this many beams at the far ends, and sends nothing.</summary>
    /// <exception cref="Dsp.InvalidInputException">There is none.</exception>
    internal StoredBeams PlanStore(long count) =>
        DescribeDownLinks() is { } fault ? throw new HardwareFaultException(fault) : new StoredBeams(_runners, _wiring.StagesFrames, count);

    /// <summary>
    /// Sends a beam to be kept, without changing the RF path. Positions must come in order, and they replace any earlier list.
    /// </summary>
    internal void Store(StoredBeams beams, int position, ChannelCodes[] codes, SignalPath path, long? ifSequence = null)
    {
        CheckCodes(codes);
        lock (_updating)
        {
            RequireHealthy(ifSequence);
            beams.Keep(position, codes);
            foreach (var (runner, store) in _runners.Zip(beams.Links))
            {
                runner.Store(store, position, codes, path);
            }

            ThrowOnFault();
        }
    }

    /// <summary>
    /// Returns the latest frame's number. Throws if a link is down, or if a fault has made the array safe since
    /// <paramref name="ifSequence"/>.
    /// </summary>
    internal long RequireHealthy(long? ifSequence)
    {
        lock (_updating)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            ThrowOnFault();
            return ifSequence is null || ifSequence == _sequence
                ? _sequence
                : throw new HardwareFaultException(_lastFault ?? "Another frame has been latched.");
        }
    }

    internal long GoSafe(IFrameLabel? label)
    {
        lock (_updating)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            MakeSafe(label);
            ThrowOnFault();
            return _sequence;
        }
    }

    private bool IsSimulated(LinkWiring link) => _simulate || link.Settings is SimulatedLinkSettings;

    private void CheckCodes(ReadOnlySpan<ChannelCodes> codes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Length, _codes.Length, nameof(codes));
        for (var element = 0; element < codes.Length; element++)
        {
            var channel = _wiring.Channels[element];
            if (
                (uint)codes[element].PhaseCode >= (uint)channel.Phase.Count
                || (uint)codes[element].AttenuationCode >= (uint)channel.Attenuation.Count
            )
            {
                throw new ArgumentOutOfRangeException(nameof(codes), $"Element {element} has no state {codes[element]}.");
            }
        }
    }

    private void OnEveryLink(LinkJob job)
    {
        // The caller serves the first link itself, which saves waking a thread.
        var others = _runners.AsSpan(1);
        foreach (var runner in others)
        {
            runner.Begin(job);
        }

        _runners[0].Run(job);
        foreach (var runner in others)
        {
            runner.Finish();
        }
    }

    private void MakeSafe(IFrameLabel? label)
    {
        OnEveryLink(LinkJob.GoSafe);
        Publish(_wiring.SafeCodes.AsSpan(), null, new LatchOptions { Label = label });
    }

    private long Publish(ReadOnlySpan<ChannelCodes> codes, SignalPath? path, in LatchOptions options, bool isBlank = false)
    {
        lock (_published)
        {
            _isBlank = isBlank;
            codes.CopyTo(_codes);
            (_path, _label, _lastFault) = (path, options.Label, path is null ? _lastFault : null);
            (_step, _recalledFrom) = (options.Step, options.Stored?.Beams);
            return ++_sequence;
        }
    }

    private void ThrowOnFault()
    {
        // Down links are read first: one that fails after that is caught as a new fault, here or at the next check.
        var down = DescribeDownLinks();
        if ((HandleNewFaults() ?? down) is { } fault)
        {
            throw new HardwareFaultException(_runners.Any(runner => runner.Fault is null) ? $"{fault} The other links are safe." : fault);
        }
    }

    private string? HandleNewFaults()
    {
        string? faults = null;
        foreach (var runner in _runners)
        {
            faults = Appended(faults, runner, runner.TakeUnhandledFault());
        }

        if (faults is not null)
        {
            _lastFault = faults;
            MakeSafe(null);
        }

        return faults;
    }

    private string? DescribeDownLinks()
    {
        string? faults = null;
        foreach (var runner in _runners)
        {
            faults = Appended(faults, runner, runner.Fault);
        }

        return faults;
    }

    private static string? Appended(string? faults, LinkRunner runner, string? cause) =>
        cause is null ? faults : $"{faults} Link \"{runner.Wiring.Name}\" is down: {cause.TrimEnd('.')}.".TrimStart();

    private void OnHealthChanged()
    {
        lock (_updating)
        {
            if (_disposed)
            {
                return;
            }

            HandleNewFaults();
        }

        LinkChanged?.Invoke(this, EventArgs.Empty);
    }
}
