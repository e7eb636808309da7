using System.Collections.Immutable;
using System.Diagnostics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Links;

internal enum LinkJob
{
    Stage,
    Commit,
    Apply,
    GoSafe,
}

/// <summary>
/// Keeps one link working. Its thread polls the link while it is idle, reconnects it when it is down,
/// and does a frame's work when several links must go at once. A failure is recorded in <see cref="Fault"/>, never thrown.
/// </summary>
internal sealed class LinkRunner : IDisposable
{
    private static readonly TimeSpan ReconnectInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan SensorInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(2);

    private readonly ILink _link;
    private readonly Frame _frame = new();
    private readonly Frame _safeFrame;
    private readonly OpenLatchKeeper _openLatches;
    private readonly bool _hasSensors;
    private readonly Action _healthChanged;
    private readonly Lock _wire = new();
    private readonly SemaphoreSlim _jobPosted = new(0);
    private readonly SemaphoreSlim _jobDone = new(0);
    private readonly CancellationTokenSource _stopping = new();
    private readonly Thread _thread;
    private readonly Lock _health = new();
    private volatile string? _fault = "it has not been opened.";
    private string? _unhandledFault;
    private LinkJob _postedJob;
    private bool _hasPostedJob;
    private (int Entry, Frame Frame)? _tableEntry;
    private long _lastUsed;
    private long _lastSensed;

    /// <summary><paramref name="healthChanged"/> is called on the link's thread, and must not block.</summary>
    public LinkRunner(LinkWiring wiring, ILink link, ReadOnlySpan<ChannelCodes> safeCodes, Action healthChanged)
    {
        (Wiring, _link, _healthChanged) = (wiring, link, healthChanged);
        _safeFrame = wiring.Encode(new Wanted { Codes = safeCodes }, new Frame());
        _openLatches = new OpenLatchKeeper(wiring, safeCodes);
        _hasSensors = wiring.Banks.Any(bank => bank.HasSensors);
        _thread = new Thread(Supervise) { IsBackground = true, Name = $"link {wiring.Name}" };
    }

    public LinkWiring Wiring { get; }

    /// <summary>Why the link is down, or null while it is up.</summary>
    public string? Fault => _fault;

    /// <summary>How often the link has gone down.</summary>
    public int FaultCount { get; private set; }

    public long Retries => _link.Retries;

    public long TableBytes => _link.TableBytes;

    /// <inheritdoc cref="ILink.Replies"/>
    public ReplyTiming? Replies => _fault is null ? _link.Replies : null;

    /// <summary>The timestamp at which the last job was done.</summary>
    public long JobDoneAt { get; private set; }

    /// <summary>The chips' latest temperatures. Empty while the link is down, or must stay quiet.</summary>
    public ImmutableArray<ChipReading> Readings
    {
        get => _fault is null ? field : [];
        private set;
    } = [];

    /// <summary>Tries once to connect, and starts the thread.</summary>
    public void Start()
    {
        Connect();
        _thread.Start();
    }

    /// <summary>Returns a new fault once. Until it is taken the link stays down, so that no fault can heal unnoticed.</summary>
    public string? TakeUnhandledFault()
    {
        lock (_health)
        {
            (var fault, _unhandledFault) = (_unhandledFault, null);
            return fault;
        }
    }

    /// <summary>
    /// Makes the frame that the next jobs send: a recall of <paramref name="position"/>, if <paramref name="store"/> holds the beam.
    /// </summary>
    public void Encode(in Wanted wanted, LinkStore? store, int position, bool followsRecall)
    {
        _openLatches.Expect(wanted.Codes);
        _tableEntry = store?.Kind == StoreKind.Table ? (position, store.EntryAt(position)) : null;
        if (_tableEntry is null)
        {
            Wiring.Encode(wanted, _frame, store?.Kind == StoreKind.Chips ? (position, followsRecall) : null);
        }
    }

    /// <summary>Does a job on the caller's thread. A link that is down skips it.</summary>
    public void Run(LinkJob job)
    {
        if (_fault is null)
        {
            Use(job, static (runner, _, job) => runner.Perform(job));
        }
    }

    /// <summary>Starts a job on the link's own thread. <see cref="Finish"/> must follow.</summary>
    public void Begin(LinkJob job)
    {
        lock (_health)
        {
            _hasPostedJob = _fault is null;
            if (_hasPostedJob)
            {
                _postedJob = job;
                _jobPosted.Release();
            }
        }
    }

    public void Finish()
    {
        if (_hasPostedJob)
        {
            _jobDone.Wait();
        }
    }

    /// <summary>Sends a beam to be kept at the far end. A link that is down skips it.</summary>
    public void Store(LinkStore store, int position, ChannelCodes[] codes, SignalPath path) => Use(store, (_, link, store) =>
        {
            store.Store(link, position, codes, path);
            if (store.Kind == StoreKind.Chips)
            {
                _openLatches.Restore(link);
            }
        });

    public void Dispose()
    {
        _stopping.Cancel();
        if (!_thread.IsAlive || _thread.Join(StopTimeout))
        {
            _link.Close();
            _stopping.Dispose();
            _jobPosted.Dispose();
            _jobDone.Dispose();
        }
    }

    /// <summary>Uses the link, unless it is down.</summary>
    private void Use<T>(T argument, Action<LinkRunner, ILink, T> action)
    {
        lock (_wire)
        {
            if (_fault is not null)
            {
                return;
            }

            try
            {
                action(this, _link, argument);
                _lastUsed = Stopwatch.GetTimestamp();
                return;
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                _link.Salvage(_safeFrame);
                _link.Close();
                lock (_health)
                {
                    (_fault, _unhandledFault) = (error.Message, error.Message);
                    FaultCount++;
                }
            }
        }

        _healthChanged();
    }

    private void Perform(LinkJob job)
    {
        switch (job)
        {
            case LinkJob.GoSafe:
                _link.Apply(_safeFrame);
                _openLatches.NoteSafe();
                break;
            case LinkJob.Stage when _tableEntry is not null:
                break;
            case LinkJob.Stage:
                _link.Stage(_frame);
                break;
            default:
                LatchBeam(isStaged: job == LinkJob.Commit);
                _openLatches.NoteBeamLatched();
                break;
        }

        JobDoneAt = Stopwatch.GetTimestamp();
    }

    private void LatchBeam(bool isStaged)
    {
        if (_tableEntry is var (entry, frame))
        {
            _link.Recall(entry, frame);
        }
        else if (isStaged)
        {
            _link.Commit(_frame);
        }
        else
        {
            _link.Apply(_frame);
        }
    }

    /// <summary>Nothing is known of chips behind a link that was down, so they get the whole safe frame.</summary>
    private void Connect()
    {
        var opened = false;
        try
        {
            _link.Open(_safeFrame, _stopping.Token);
            opened = true;

            // A host that died may have left RF enable high and a beam on, which must end before any chip is set up.
            Perform(LinkJob.GoSafe);
            SetUpChips();
            ReadSensors();
            _lastUsed = Stopwatch.GetTimestamp();
            _fault = null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            if (opened)
            {
                _link.Salvage(_safeFrame);
            }

            _link.Close();
            _fault = error.Message;
        }
    }

    private void SetUpChips()
    {
        if (!Wiring.Banks.Any(bank => bank.NeedsSetUp))
        {
            return;
        }

        foreach (var bank in Wiring.Banks)
        {
            bank.Start(_link);
        }

        Perform(LinkJob.GoSafe);
    }

    private void ReadSensors()
    {
        if (_hasSensors && !_openLatches.NeedsQuiet)
        {
            ImmutableArray<ChipReading> readings = [.. Wiring.Banks.SelectMany(bank => bank.ReadSensors(_link))];
            _openLatches.Restore(_link);
            Readings = readings;
        }
        else
        {
            Readings = [];
        }

        _lastSensed = Stopwatch.GetTimestamp();
    }

    private void Supervise()
    {
        try
        {
            while (true)
            {
                if (_jobPosted.Wait(TimeUntilChore(), _stopping.Token))
                {
                    Run(_postedJob);
                    _jobDone.Release();
                }
                else
                {
                    DoChore();
                }
            }
        }
        catch (OperationCanceledException)
        {
            // Disposed.
        }
    }

    private TimeSpan TimeUntilChore()
    {
        if (_fault is not null || _link.PollInterval is not { } interval)
        {
            return ReconnectInterval;
        }

        var remaining = interval - Stopwatch.GetElapsedTime(_lastUsed);
        return TimeSpan.FromMilliseconds(Math.Max(1, Math.Ceiling(remaining.TotalMilliseconds)));
    }

    private void DoChore()
    {
        if (_fault is not { } earlier)
        {
            if (Stopwatch.GetElapsedTime(_lastUsed) >= _link.PollInterval)
            {
                Use(0, static (_, link, _) => link.Poll());
            }

            if (_hasSensors && Stopwatch.GetElapsedTime(_lastSensed) >= SensorInterval)
            {
                Use(0, static (runner, _, _) => runner.ReadSensors());
            }

            return;
        }

        lock (_health)
        {
            if (_unhandledFault is not null || _jobPosted.CurrentCount > 0)
            {
                return;
            }
        }

        Connect();
        if (_fault != earlier)
        {
            _healthChanged();
        }
    }
}
