using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware;
using Beamformer.Host.Access;
using Beamformer.Host.Api;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Measuring;
using Beamformer.Host.Sockets;
using Beamformer.Host.Storage;
using Beamformer.Host.WebConsole;

namespace Beamformer.Host;

internal sealed record ServiceOptions
{
    public const string DefaultUrl = "http://127.0.0.1:5270";

    public IReadOnlyList<Uri> Urls { get; init; } = [new(DefaultUrl)];

    public AccessPolicy Access { get; init; } = new();

    public SocketSettings Sockets { get; init; } = new();

    public bool Simulate { get; init; }

    /// <summary>Null for the user's own state directory.</summary>
    public string? StateDirectory { get; init; }

    public Action<string>? BusLog { get; init; }
}

/// <summary>Puts the hosted service together.</summary>
internal static class Service
{
    public static WebApplication Build(ArraySetup setup, ServiceOptions options)
    {
        // The empty builder reads no settings file, so nothing in the working folder can change where a transmitter listens.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ApplicationName = "beamformer", ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .UseUrls([.. options.Urls.Select(url => url.GetLeftPart(UriPartial.Authority))])
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = Limits.MaxJsonBytes;
                kestrel.Limits.MaxConcurrentConnections = RequestGuards.MaxConnections;
                kestrel.ConfigureHttpsDefaults(https => https.ServerCertificate = options.Access.Certificate);
            });
        if (options.Access.Certificate is not null)
        {
            builder.WebHost.UseKestrelHttpsConfiguration();
        }

        AddLogging(builder.Logging);
        builder
            .Services.AddRoutingCore()
            .AddOpenApi(openApi =>
                openApi.AddDocumentTransformer(
                    (document, _, _) =>
                    {
                        document.Info.Title = "Beamformer";
                        return Task.CompletedTask;
                    }
                )
            )
            .ConfigureHttpJsonOptions(json => JsonFormat.Configure(json.SerializerOptions))
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2))
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .AddSingleton(ArrayIdentity.Of(setup, options.Simulate))
            .AddSingleton<ElementStore>()
            .AddSingleton(services => new LiveSetup(
                services.GetRequiredService<CalibrationStore>().Restore(services.GetRequiredService<ElementStore>().Restore(setup)),
                services.GetRequiredService<ChangeSignal>()
            ))
            .AddSingleton<CalibrationStore>()
            .AddSingleton<ReadingsStore>()
            .AddSingleton<SimulatedInstruments>()
            .AddSingleton<MeasurementRunner>()
            .AddSingleton(new StateDirectory(options.StateDirectory))
            .AddSingleton<Func<ArrayHardware>>(() => ArrayHardware.Open(setup.Wiring, options.Simulate, options.BusLog))
            .AddSingleton<ChangeSignal>()
            .AddSingleton<PresetStore>()
            .AddSingleton<EventStream>()
            .AddSingleton<Journal>()
            .AddHostedService(services => services.GetRequiredService<Journal>())
            .AddSingleton<ArrayController>()
            .AddSingleton(options.Sockets)
            .AddSingleton<SocketServers>()
            .AddHostedService(services => services.GetRequiredService<SocketServers>())
            .AddHostedService(services => services.GetRequiredService<ArrayController>());

        var app = builder.Build();
        T Get<T>()
            where T : notnull => app.Services.GetRequiredService<T>();

        Drafts.RemoveStale(Get<StateDirectory>());
        var controller = Get<ArrayController>();
        app.UseProblemDetails();
        app.UseWebSockets();
        app.UseGuards(options.Access);
        app.UseParameterChecks();
        app.Use(
            async (context, next) =>
            {
                await controller.Ready;
                await next(context);
            }
        );
        var api = app.MapGroup("/api/v1").WithTags("Beamformer");
        api.MapArray(controller);
        api.MapElements(controller, Get<ElementStore>());
        api.MapScans(controller);
        api.MapMeasurements(Get<MeasurementRunner>(), Get<ReadingsStore>(), Get<SimulatedInstruments>());
        api.MapCalibrations(controller, Get<CalibrationStore>(), Get<ReadingsStore>(), Get<ElementStore>());
        api.MapViews(controller, Get<EventStream>());
        api.MapLocating(controller);
        api.MapPresets(controller, Get<PresetStore>());
        api.MapJournal(Get<Journal>());
        app.MapMetrics(controller);
        app.MapHealth(controller);
        app.MapGroup("").WithMetadata(new PublicRoute()).MapConsole();
        app.MapOpenApi();
        return app;
    }

    private static void AddLogging(ILoggingBuilder logging) =>
        logging
            .AddSimpleConsole(format => (format.SingleLine, format.TimestampFormat) = (true, "HH:mm:ss.fff "))
            .AddConsole(console =>
                (console.LogToStandardErrorThreshold, console.QueueFullMode) = (
                    LogLevel.Trace,
                    Microsoft.Extensions.Logging.Console.ConsoleLoggerQueueFullMode.DropWrite
                )
            )
            .AddFilter("Microsoft", LogLevel.Warning)
            // A failure to start is reported once, in plain words, by the command line.
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
}
