using Beamformer.Dsp.Formats;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Http;
using Beamformer.Host.Http.OpenApi;
using Beamformer.Host.Measuring;
using Beamformer.Host.Operations;
using Beamformer.Host.Rotctld;
using Beamformer.Host.Scpi;
using Beamformer.Host.Storage;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Logging.Console;

namespace Beamformer.Host.Serving;

/// <summary>Puts the hosted service together.</summary>
internal static class Service
{
    public static WebApplication Build(ArraySetup setup, ServiceOptions options)
    {
        // The empty builder reads no settings file, so nothing in the working folder can change where a transmitter listens.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ApplicationName = "beamformer", ContentRootPath = AppContext.BaseDirectory }
        );
        builder.WebHost.UseKestrelCore();
        if (options.Access.Certificate is not null)
        {
            builder.WebHost.UseKestrelHttpsConfiguration();
        }

        AddLogging(builder.Logging);
        builder
            .Services.AddSingleton(options)
            .AddSingleton(options.Time)
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2))
            .AddStorage(setup, options)
            .AddSingleton(setup.Instruments.With(options.Instruments))
            .AddSingleton(new ZonePermission(options.AllowCalibrationInZones))
            .AddControl()
            .AddOperations()
            .AddHttp(options)
            .AddSockets()
            .AddSingleton<WarmUp>()
            .AddSingleton<ArrayLifetime>()
            .AddHostedService(services => services.GetRequiredService<ArrayLifetime>());

        var app = builder.Build();
        try
        {
            // First, so that nothing reads or writes the folder before it is locked.
            app.Services.GetRequiredService<UnitState>();
            MapHttp(app);
            return app;
        }
        catch
        {
            ((IDisposable)app).Dispose();
            throw;
        }
    }

    private static IServiceCollection AddStorage(this IServiceCollection services, ArraySetup configured, ServiceOptions options)
    {
        var state = new StateDirectory(options.StateDirectory);
        var identity = ArrayIdentity.Of(configured, options.Simulate);
        var folder = new UnitFolder(state, identity.Folder);
        return services
            .AddSingleton(state)
            .AddSingleton(folder)
            .AddSingleton(_ => new UnitState(state, folder, identity, configured))
            .AddSingleton<UnitRecords>()
            .AddSingleton<CalibrationStore>()
            .AddSingleton<ReadingsStore>()
            .AddSingleton<SurveyStore>()
            .AddSingleton<PresetStore>()
            .AddSingleton<Journal>()
            .AddHostedService(provider => provider.GetRequiredService<Journal>());
    }

    private static IServiceCollection AddControl(this IServiceCollection services) =>
        services
            .AddSingleton<ChangeSignal>()
            .AddSingleton<SafeCounter>()
            .AddSingleton<SolverQueue>()
            .AddSingleton<LiveSetup>()
            .AddSingleton<ArrayController>()
            .AddSingleton<SimulatedInstruments>()
            .AddSingleton<InstrumentDesk>()
            .AddSingleton<SurveyGuide>()
            .AddSingleton<SurveyPlanner>()
            .AddSingleton<NullPlanner>()
            .AddSingleton<MeasurementPlanner>();

    private static IServiceCollection AddOperations(this IServiceCollection services) =>
        services
            .AddSingleton<BeamOperations>()
            .AddSingleton<CodeOperations>()
            .AddSingleton<SetupChanges>()
            .AddSingleton<ElementOperations>()
            .AddSingleton<NullOperations>()
            .AddSingleton<ScanOperations>()
            .AddSingleton<PresetOperations>()
            .AddSingleton<CalibrationOperations>()
            .AddSingleton<MeasurementOperations>()
            .AddSingleton<SurveyOperations>()
            .AddSingleton<InstrumentOperations>()
            .AddSingleton<DesignOperations>()
            .AddSingleton<StateOperations>()
            .AddSingleton<StatusOperations>()
            .AddSingleton<ModeOperations>()
            .AddSingleton<ViewOperations>();

    private static IServiceCollection AddHttp(this IServiceCollection services, ServiceOptions options)
    {
        services
            .AddOptions<KestrelServerOptions>()
            .Configure<HttpConnections>(
                (kestrel, connections) =>
                {
                    kestrel.AddServerHeader = false;

                    // The largest that any route takes. JSON has a smaller limit of its own.
                    kestrel.Limits.MaxRequestBodySize = UploadedFiles.MaxBytes;
                    foreach (var url in options.Urls)
                    {
                        connections.Listen(kestrel, url, options.Access.Certificate);
                    }
                }
            );
        return services
            .AddRoutingCore()
            .AddApiDocument()
            .ConfigureHttpJsonOptions(json => JsonFormat.Configure(json.SerializerOptions))
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .AddSingleton(options.Access)
            .AddSingleton<HttpConnections>()
            .AddSingleton<RequestLimits>()
            .AddSingleton<RequestBodies>()
            .AddSingleton<EventStream>()
            .AddSingleton<IRoutes, ArrayRoutes>()
            .AddSingleton<IRoutes, NullRoutes>()
            .AddSingleton<IRoutes, ScanRoutes>()
            .AddSingleton<IRoutes, MeasurementRoutes>()
            .AddSingleton<IRoutes, InstrumentRoutes>()
            .AddSingleton<IRoutes, CalibrationRoutes>()
            .AddSingleton<IRoutes, SurveyRoutes>()
            .AddSingleton<IRoutes, StateRoutes>()
            .AddSingleton<IRoutes, ViewRoutes>()
            .AddSingleton<IRoutes, ModeRoutes>()
            .AddSingleton<IRoutes, LocateRoutes>()
            .AddSingleton<IRoutes, DesignRoutes>()
            .AddSingleton<IRoutes, PresetRoutes>()
            .AddSingleton<IRoutes, MonitoringRoutes>()
            .AddSingleton<IRoutes, ConsoleRoutes>();
    }

    private static IServiceCollection AddSockets(this IServiceCollection services) =>
        services
            .AddSingleton<Instrument>()
            .AddSingleton<TrackerOperations>()
            .AddSingleton<Rotator>()
            .AddSingleton<SocketServers>()
            .AddHostedService(provider => provider.GetRequiredService<SocketServers>());

    private static void MapHttp(WebApplication app)
    {
        app.UseMiddleware<CallerMiddleware>();
        app.UseProblemDetails();
        app.UseWebSockets();
        app.UseMiddleware<AccessMiddleware>();
        app.Use(app.Services.GetRequiredService<RequestLimits>().InvokeAsync);
        app.UseParameterChecks();

        var api = app.MapGroup("/api/v1").WithTags("Beamformer");
        var root = app.MapGroup("").WithTags("Beamformer");
        foreach (var routes in app.Services.GetServices<IRoutes>())
        {
            routes.Map(api, root);
        }

        app.MapOpenApi();
    }

    private static void AddLogging(ILoggingBuilder logging) =>
        logging
            .AddSimpleConsole(format =>
            {
                format.SingleLine = true;
                format.TimestampFormat = "HH:mm:ss.fff ";
            })
            .AddConsole(console =>
            {
                console.LogToStandardErrorThreshold = LogLevel.Trace;
                console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
            })
            .AddFilter("Microsoft", LogLevel.Warning)
            // A failure to start is reported once, in plain words, by the command line.
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
}
