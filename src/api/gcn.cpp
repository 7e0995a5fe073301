// The extensions that train and use graph convolutional networks.
#include "analytics/gcn/model_file.hpp"
#include "analytics/gcn/training.hpp"
#include "analytics/results/write_back.hpp"
#include "api/params.hpp"
#include "api/projection_calls.hpp"
#include "api/results.hpp"

using namespace gdi;
using namespace gdi::api;
using analytics::GcnModel;

namespace {

Status resolve_gcn(Session& session, GDIX_GCN handle, OpenDatabase*& owner, const GcnModel*& model) {
    const Handle parts = Handle::of(handle);
    owner = parts.kind == Kind::gcn ? session.database_of(parts) : nullptr;
    const auto* kept = owner != nullptr ? owner->gcns.find(parts.item) : nullptr;
    model = kept != nullptr ? kept->get() : nullptr;
    return model != nullptr ? Status() : bad_handle(GDI_ERROR_ARGUMENT, "GCN", handle);
}

Status resolve_gcn(Session& session, GDIX_GCN handle, const GcnModel*& model) {
    OpenDatabase* owner = nullptr;
    return resolve_gcn(session, handle, owner, model);
}

Status require_room_for_gcn(const OpenDatabase& owner, const GDIX_GCN* gcn) {
    if (owner.gcns.room() == 0) return error(GDI_ERROR_RESOURCE, "there are too many GCNs; free some");
    return require(gcn, "gcn");
}

GDIX_GCN keep_gcn(OpenDatabase& owner, GcnModel model) {
    return owner.handle(Kind::gcn, owner.gcns.add(std::make_shared<const GcnModel>(std::move(model)))).as<GDIX_GCN>();
}

// The properties that say what is right. The split may be null.
struct TargetTypes {
    const PropertyType* classes = nullptr;
    const PropertyType* split = nullptr;

    Status read(const ProjectionCall& context, GDI_PropertyType of_classes, GDI_PropertyType of_split) {
        GDI_TRY(resolve_in(context.session, context.owner, of_classes, classes));
        return of_split == GDI_PROPERTY_TYPE_NULL ? Status()
                                                  : resolve_in(context.session, context.owner, of_split, split);
    }
};

struct TrainingRequest {
    GDIX_GCNParams params = GDIX_GCN_PARAMS_INIT;
    const PropertyType* features = nullptr;
    TargetTypes targets;

    analytics::FeatureShape shape() const {
        return {static_cast<analytics::FeatureFormat>(params.feature_format), params.normalize != 0};
    }
    analytics::GcnOptions options() const {
        return {params.layers,        params.hidden_units, params.epochs,      params.seed,
                params.learning_rate, params.dropout,      params.weight_decay};
    }

    Status read(const ProjectionCall& context, const GDIX_GCNParams* given, size_t size) {
        constexpr size_t kOldestSize = offsetof(GDIX_GCNParams, weight_decay) + sizeof params.weight_decay;
        GDI_TRY(require(given, "params"));
        GDI_TRY(copy_params("GDIX_GCNParams", bytes_at(given, size), kOldestSize, mutable_bytes_of(params)));
        if (params.feature_format < GDIX_FEATURES_AUTO || params.feature_format > GDIX_FEATURES_INDICES) {
            return error(GDI_ERROR_STATE, "the feature format is {}; pass GDIX_FEATURES_AUTO, _DENSE or _INDICES",
                         params.feature_format);
        }
        GDI_TRY(options().check());
        GDI_TRY(resolve_in(context.session, context.owner, params.features, features));
        return targets.read(context, params.classes, params.split);
    }
};

Status check_predicted(const ProjectionCall& context, const uint32_t* predicted, const GcnModel& model) {
    const size_t classes = model.classes.names.size();
    Status status = context.require_array(predicted, "predicted");
    for (size_t vertex = 0; status.ok() && vertex < context.projection.size(); ++vertex) {
        if (predicted[vertex] < classes) continue;
        status =
            error(GDI_ERROR_RANGE, "predicted[{}] is {}; the GCN has {} classes", vertex, predicted[vertex], classes);
    }
    return context.session.communicator().agree(status);
}

}  // namespace

int GDIX_TrainGCN(const GDIX_GCNParams* params, size_t size, GDIX_Projection projection, GDI_Transaction transaction,
                  GDIX_GCN* gcn) {
    TrainingRequest request;
    const auto check = [&](const ProjectionCall& context) -> Status {
        GDI_TRY(require_collective(context.session, context.owner, transaction));
        GDI_TRY(require_room_for_gcn(context.owner, gcn));
        return request.read(context, params, size);
    };
    const auto work = [&](const ProjectionCall& context) -> Status {
        GDI_TRY(context.session.communicator().require_same("GDIX_TrainGCN", bytes_of(request.params)));
        analytics::Examples examples;
        GDI_TRY(read_examples(context.projection, *request.features, request.shape(), *request.targets.classes,
                              request.targets.split, examples));
        GcnModel model;
        double loss = 0;
        GDI_TRY(train_gcn(context.projection, examples, request.options(), model, loss));
        *gcn = keep_gcn(context.owner, std::move(model));
        return {};
    };
    return call_projection("GDIX_TrainGCN", projection, check, work);
}

int GDIX_FreeGCN(GDIX_GCN* gcn) {
    return call([&](Session& session) -> Status {
        OpenDatabase* owner = nullptr;
        const GcnModel* model = nullptr;
        GDI_TRY(resolve_gcn(session, gcn != nullptr ? *gcn : nullptr, owner, model));
        owner->gcns.remove(Handle::of(std::exchange(*gcn, nullptr)).item);
        return {};
    });
}

int GDIX_GetSizeOfGCN(size_t* feature_count, size_t* class_count, GDIX_GCN gcn) {
    return call([&](Session& session) -> Status {
        const GcnModel* model = nullptr;
        GDI_TRY(resolve_gcn(session, gcn, model));
        if (feature_count != nullptr) *feature_count = model->features.count;
        if (class_count != nullptr) *class_count = model->classes.names.size();
        return {};
    });
}

int GDIX_GetClassOfGCN(char* name, size_t length, size_t* resultlength, size_t number, GDIX_GCN gcn) {
    return_no_string(name, length, resultlength);
    return call([&](Session& session) -> Status {
        const GcnModel* model = nullptr;
        GDI_TRY(resolve_gcn(session, gcn, model));
        const std::vector<std::string>& names = model->classes.names;
        if (number < names.size()) return return_string(names[number], name, length, resultlength);
        return error(GDI_ERROR_RANGE, "there is no class {}; the GCN has {}", number, names.size());
    });
}

int GDIX_SaveGCN(const char* path, GDIX_GCN gcn) {
    return call_among_ranks("GDIX_SaveGCN", [&](Session& session) -> Status {
        const GcnModel* model = nullptr;
        const Status checked = path != nullptr ? resolve_gcn(session, gcn, model) : require(path, "path");
        GDI_TRY(enter_collective(session, "GDIX_SaveGCN", checked, bytes_of(gcn)));
        return save_model(session.communicator(), path, *model);
    });
}

int GDIX_LoadGCN(const char* path, GDI_Database graph_db, GDIX_GCN* gcn) {
    return call_among_ranks("GDIX_LoadGCN", [&](Session& session) -> Status {
        OpenDatabase* owner = nullptr;
        const Status checked = [&]() -> Status {
            GDI_TRY(resolve(session, graph_db, owner));
            GDI_TRY(require(path, "path"));
            return require_room_for_gcn(*owner, gcn);
        }();
        GDI_TRY(enter_collective(session, "GDIX_LoadGCN", checked, bytes_of(graph_db)));
        GcnModel model;
        GDI_TRY(load_model(session.communicator(), path, model));
        *gcn = keep_gcn(*owner, std::move(model));
        return {};
    });
}

int GDIX_PredictClasses(uint32_t predicted[], double probabilities[], GDI_PropertyType features, GDIX_GCN gcn,
                        GDIX_Projection projection, GDI_Transaction transaction) {
    const GcnModel* model = nullptr;
    const PropertyType* type = nullptr;
    const auto check = [&](const ProjectionCall& context) -> Status {
        GDI_TRY(require_collective(context.session, context.owner, transaction));
        GDI_TRY(resolve_gcn(context.session, gcn, model));
        GDI_TRY(resolve_in(context.session, context.owner, features, type));
        return context.require_array(predicted, "predicted");
    };
    const auto work = [&](const ProjectionCall& context) -> Status {
        analytics::Features rows;
        GDI_TRY(read_features(context.projection, *type, model->features, rows));
        const size_t size = context.projection.size();
        return predict_classes(context.projection, rows, *model, {predicted, size},
                               {probabilities, probabilities != nullptr ? size * model->classes.names.size() : 0});
    };
    return call_projection("GDIX_PredictClasses", projection, check, work, features, gcn);
}

int GDIX_ScoreClasses(double accuracies[3], const uint32_t predicted[], GDI_PropertyType classes,
                      GDI_PropertyType split, GDIX_GCN gcn, GDIX_Projection projection, GDI_Transaction transaction) {
    const GcnModel* model = nullptr;
    TargetTypes types;
    const auto check = [&](const ProjectionCall& context) -> Status {
        GDI_TRY(require_collective(context.session, context.owner, transaction));
        GDI_TRY(resolve_gcn(context.session, gcn, model));
        GDI_TRY(types.read(context, classes, split));
        return require(accuracies, "accuracies");
    };
    const auto work = [&](const ProjectionCall& context) -> Status {
        GDI_TRY(check_predicted(context, predicted, *model));
        analytics::Targets targets;
        GDI_TRY(read_targets(context.projection, *types.classes, types.split, targets));
        std::ranges::copy(
            analytics::accuracies(context.projection, targets, model->classes, {predicted, context.projection.size()}),
            accuracies);
        return {};
    };
    return call_projection("GDIX_ScoreClasses", projection, check, work, classes, split, gcn);
}

int GDIX_SetClassesOfProjection(const uint32_t predicted[], GDI_PropertyType ptype, GDIX_GCN gcn,
                                GDIX_Projection projection) {
    const GcnModel* model = nullptr;
    const PropertyType* type = nullptr;
    const auto check = [&](const ProjectionCall& context) -> Status {
        GDI_TRY(resolve_gcn(context.session, gcn, model));
        return resolve_in(context.session, context.owner, ptype, type);
    };
    const auto work = [&](const ProjectionCall& context) -> Status {
        GDI_TRY(check_predicted(context, predicted, *model));
        return write_result(context.projection, model->classes.values_of({predicted, context.projection.size()}),
                            type->name);
    };
    return call_projection("GDIX_SetClassesOfProjection", projection, check, work, ptype, gcn);
}
