/* The Graph Database Interface, version 0.9 (Besta et al., SC '23, doi:10.1145/3581784.3607068).
 *
 * Conventions, for this header and gdix.h:
 * - Every function returns GDI_SUCCESS, a warning or an error. GDIX_GetLastError explains the latest one.
 * - A collective function is called by all ranks, in the same order, with the same arguments.
 * - A handle means something only on the rank that got it. A null, freed or foreign handle gives an error.
 * - Arrays come back through (array, count, resultcount), and strings through (string, length, resultlength). With a
 *   null array or a count of 0, only the number available is returned. With too little room, the array is filled and
 *   the result is GDI_ERROR_TRUNCATE. With a null resultcount, nothing is returned.
 * - One thread of a rank calls the library at a time.
 */
#ifndef GDI_H
#define GDI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* Handles */

typedef struct GDI_Database_handle* GDI_Database;
typedef struct GDI_Label_handle* GDI_Label;
typedef struct GDI_PropertyType_handle* GDI_PropertyType;
typedef struct GDI_Transaction_handle* GDI_Transaction;
typedef struct GDI_VertexHolder_handle* GDI_VertexHolder;
typedef struct GDI_EdgeHolder_handle* GDI_EdgeHolder;
typedef struct GDI_Index_handle* GDI_Index;
typedef struct GDI_Constraint_handle* GDI_Constraint;
typedef struct GDI_Subconstraint_handle* GDI_Subconstraint;

#define GDI_DATABASE_NULL ((GDI_Database)0)
#define GDI_LABEL_NULL ((GDI_Label)0)
#define GDI_PROPERTY_TYPE_NULL ((GDI_PropertyType)0)
#define GDI_TRANSACTION_NULL ((GDI_Transaction)0)
#define GDI_VERTEX_NULL ((GDI_VertexHolder)0)
#define GDI_EDGE_NULL ((GDI_EdgeHolder)0)
#define GDI_INDEX_NULL ((GDI_Index)0)
#define GDI_CONSTRAINT_NULL ((GDI_Constraint)0)
#define GDI_SUBCONSTRAINT_NULL ((GDI_Subconstraint)0)

#define GDI_LABEL_NONE ((GDI_Label)1)
#define GDI_PROPERTY_TYPE_ID ((GDI_PropertyType)2)
#define GDI_PROPERTY_TYPE_DEGREE ((GDI_PropertyType)3)
#define GDI_PROPERTY_TYPE_INDEGREE ((GDI_PropertyType)4)
#define GDI_PROPERTY_TYPE_OUTDEGREE ((GDI_PropertyType)5)

/* UIDs are valid during the transaction that gave them, on every rank of a collective one. Two UIDs name the same
 * object exactly when their bytes are equal. */
typedef uint64_t GDI_Vertex_uid;
typedef struct {
    uint64_t opaque[2];
} GDI_Edge_uid;

/* Datatypes */

typedef int GDI_Datatype;
#define GDI_CHAR 100
#define GDI_BOOL 101
#define GDI_INT8_T 102
#define GDI_INT16_T 103
#define GDI_INT32_T 104
#define GDI_INT64_T 105
#define GDI_UINT8_T 106
#define GDI_UINT16_T 107
#define GDI_UINT32_T 108
#define GDI_UINT64_T 109
#define GDI_FLOAT 110
#define GDI_DOUBLE 111
#define GDI_DECIMAL 112
#define GDI_TIME 113
#define GDI_DATE 114
#define GDI_DATETIME 115
#define GDI_BYTE 116

typedef struct {
    unsigned char opaque[67];
} GDI_Decimal;
typedef struct {
    unsigned char opaque[4];
} GDI_Time;
typedef struct {
    unsigned char opaque[4];
} GDI_Date;
typedef struct {
    unsigned char opaque[10];
} GDI_Datetime;

typedef int GDI_Op;
#define GDI_EQUAL 200
#define GDI_NOTEQUAL 201
#define GDI_GREATER 202
#define GDI_EQGREATER 203
#define GDI_SMALLER 204
#define GDI_EQSMALLER 205

/* Sizes of strings, with their terminator */

#define GDI_MAX_DECIMAL_SIZE 68
#define GDI_MAX_ERROR_STRING 1024
#define GDI_MAX_OBJECT_NAME 256

/* States */

#define GDI_FALSE 0
#define GDI_TRUE 1

/* The first three are bits of an orientation; the last two are the direction types. */
#define GDI_EDGE_INCOMING 1
#define GDI_EDGE_OUTGOING 2
#define GDI_EDGE_UNDIRECTED 4
#define GDI_EDGE_DIRECTED 8

#define GDI_SINGLE_ENTITY 300
#define GDI_MULTIPLE_ENTITY 301

#define GDI_FIXED_SIZE 310
#define GDI_MAX_SIZE 311
#define GDI_NO_SIZE_LIMIT 312

#define GDI_INDEXTYPE_HASHTABLE 320
#define GDI_INDEXTYPE_BTREE 321

#define GDI_TRANSACTION_COMMIT 330
#define GDI_TRANSACTION_ABORT 331

#define GDI_SINGLE_PROCESS_TRANSACTION 340
#define GDI_COLLECTIVE_READ_TRANSACTION 341
#define GDI_COLLECTIVE_TRANSACTION GDI_COLLECTIVE_READ_TRANSACTION

#define GDI_NO_SORTING 350
#define GDI_ASC_SORTING 351
#define GDI_DESC_SORTING 352
#define GDI_GROUPED 353
#define GDI_ORIGIN_TARGET 354
#define GDI_TARGET_ORIGIN 355

/* Error classes */

#define GDI_SUCCESS 0

/* Warnings: the call did its work. */
#define GDI_WARNING_NON_UNIQUE_ID 1
#define GDI_WARNING_NOT_ALL_DATA_LOADED 2
#define GDI_WARNING_OTHER 9

/* The call changed nothing and wrote no output. */
#define GDI_ERROR_ACCESS 10
#define GDI_ERROR_ARGUMENT 11
#define GDI_ERROR_ASSERT 12
#define GDI_ERROR_BAD_FILE 13
#define GDI_ERROR_BUFFER 14
#define GDI_ERROR_CONSISTENCY 15
#define GDI_ERROR_CONSTRAINT 16
#define GDI_ERROR_CONVERSION 17
#define GDI_ERROR_COUNT 18
#define GDI_ERROR_DATABASE 19
#define GDI_ERROR_DATATYPE 20
#define GDI_ERROR_DATE 21
#define GDI_ERROR_DATETIME 22
#define GDI_ERROR_DECIMAL 23
#define GDI_ERROR_DELIMITER 24
#define GDI_ERROR_EDGE 25
#define GDI_ERROR_EDGE_ORIENTATION 26
#define GDI_ERROR_EMPTY_NAME 27
#define GDI_ERROR_ERROR_CODE 28
#define GDI_ERROR_FILE_EXISTS 29
#define GDI_ERROR_FILE_FORMAT 30
#define GDI_ERROR_FILE_IN_USE 31
#define GDI_ERROR_INDEX 32
#define GDI_ERROR_LABEL 33
#define GDI_ERROR_NAME_EXISTS 34
#define GDI_ERROR_NO_MEMORY 35
#define GDI_ERROR_NO_PROPERTY 36
#define GDI_ERROR_NO_SPACE 37
#define GDI_ERROR_NO_SUCH_FILE 38
#define GDI_ERROR_NON_UNIQUE_ID 39
#define GDI_ERROR_NOT_SAME 40
#define GDI_ERROR_OBJECT_MISMATCH 41
#define GDI_ERROR_OP 42
#define GDI_ERROR_OP_DATATYPE_MISMATCH 43
#define GDI_ERROR_PROPERTY_EXISTS 44
#define GDI_ERROR_PROPERTY_TYPE 45
#define GDI_ERROR_PROPERTY_TYPE_EXISTS 46
#define GDI_ERROR_RANGE 47
#define GDI_ERROR_READ_ONLY_FILE 48
#define GDI_ERROR_READ_ONLY_PROPERTY_TYPE 49
#define GDI_ERROR_READ_ONLY_TRANSACTION 50
#define GDI_ERROR_RESOURCE 51
#define GDI_ERROR_SIZE 52
#define GDI_ERROR_SIZE_LIMIT 53
#define GDI_ERROR_STALE 54
#define GDI_ERROR_STATE 55
#define GDI_ERROR_SUBCONSTRAINT 56
#define GDI_ERROR_TIME 57
#define GDI_ERROR_TRANSACTION 58
#define GDI_ERROR_UID 59
#define GDI_ERROR_VERTEX 60
#define GDI_ERROR_WRONG_TYPE 61

/* Output is incomplete; nothing else changed. */
#define GDI_ERROR_OUTPUT 70
#define GDI_ERROR_QUOTA 71
#define GDI_ERROR_TRUNCATE 72

/* The transaction was aborted instead of committed, and is closed. */
#define GDI_ERROR_TRANSACTION_COMMIT_FAIL 80

/* From here up, an open transaction can only be aborted. */
#define GDI_ERROR_TRANSACTION_CRITICAL 100
#define GDI_ERROR_INTERN 101
#define GDI_ERROR_IO 102
#define GDI_ERROR_OTHER 103
#define GDI_ERROR_UNKNOWN 104
#define GDI_ERROR_LASTCODE 255

/* Initialisation and databases: all collective */

int GDI_Init(int* argc, char*** argv);
int GDI_Finalize(void);
/* params is a GDIX_DatabaseParams, or null for the defaults. */
int GDI_CreateDatabase(void* params, size_t size, GDI_Database* graph_db);
int GDI_FreeDatabase(GDI_Database* graph_db);

/* Labels: creating, freeing and updating are collective */

int GDI_CreateLabel(const char* name, GDI_Database graph_db, GDI_Label* label);
int GDI_FreeLabel(GDI_Label* label);
int GDI_UpdateLabel(const char* name, GDI_Label label);
int GDI_GetLabelFromName(GDI_Label* label, const char* name, GDI_Database graph_db);
int GDI_GetNameOfLabel(char* name, size_t length, size_t* resultlength, GDI_Label label);
int GDI_GetAllLabelsOfDatabase(GDI_Label array_of_labels[], size_t count, size_t* resultcount, GDI_Database graph_db);

/* Property types: creating, freeing and updating are collective */

int GDI_CreatePropertyType(const char* name, int etype, GDI_Datatype dtype, int stype, size_t count,
                           GDI_Database graph_db, GDI_PropertyType* ptype);
int GDI_FreePropertyType(GDI_PropertyType* ptype);
int GDI_UpdatePropertyType(const char* name, int etype, GDI_Datatype dtype, int stype, size_t count,
                           const void* default_value, GDI_PropertyType ptype);
int GDI_GetPropertyTypeFromName(GDI_PropertyType* ptype, const char* name, GDI_Database graph_db);
int GDI_GetAllPropertyTypesOfDatabase(GDI_PropertyType array_of_ptypes[], size_t count, size_t* resultcount,
                                      GDI_Database graph_db);
int GDI_GetNameOfPropertyType(char* name, size_t length, size_t* resultlength, GDI_PropertyType ptype);
int GDI_GetEntityTypeOfPropertyType(int* etype, GDI_PropertyType ptype);
int GDI_GetDatatypeOfPropertyType(GDI_Datatype* dtype, GDI_PropertyType ptype);
int GDI_GetSizeLimitOfPropertyType(int* stype, size_t* count, GDI_PropertyType ptype);

/* Vertices: a holder lives until its transaction closes */

int GDI_CreateVertex(const void* external_id, size_t size, GDI_Transaction transaction, GDI_VertexHolder* vertex);
int GDI_AssociateVertex(GDI_Vertex_uid internal_uid, GDI_Transaction transaction, GDI_VertexHolder* vertex);
/* Deletes the vertex and its edges from the graph. */
int GDI_FreeVertex(GDI_VertexHolder* vertex);
int GDI_GetEdgesOfVertex(GDI_Edge_uid array_of_uids[], size_t count, size_t* resultcount, GDI_Constraint constraint,
                         int edge_orientation, GDI_VertexHolder vertex);
int GDI_GetNeighborVerticesOfVertex(GDI_Vertex_uid array_of_uids[], size_t count, size_t* resultcount,
                                    GDI_Constraint constraint, int edge_orientation, GDI_VertexHolder vertex);
int GDI_AddLabelToVertex(GDI_Label label, GDI_VertexHolder vertex);
int GDI_RemoveLabelFromVertex(GDI_Label label, GDI_VertexHolder vertex);
int GDI_GetAllLabelsOfVertex(GDI_Label array_of_labels[], size_t count, size_t* resultcount, GDI_VertexHolder vertex);
int GDI_AddPropertyToVertex(const void* value, size_t count, GDI_PropertyType ptype, GDI_VertexHolder vertex);
int GDI_GetAllPropertyTypesOfVertex(GDI_PropertyType array_of_ptypes[], size_t count, size_t* resultcount,
                                    GDI_VertexHolder vertex);
/* Sizes and offsets count elements. n values yield n + 1 offsets, and no value yields none. */
int GDI_GetPropertiesOfVertex(void* buf, size_t buf_count, size_t* buf_resultcount, size_t array_of_offsets[],
                              size_t offset_count, size_t* offset_resultcount, GDI_PropertyType ptype,
                              GDI_VertexHolder vertex);
int GDI_RemovePropertiesFromVertex(GDI_PropertyType ptype, GDI_VertexHolder vertex);
int GDI_RemoveSpecificPropertyFromVertex(const void* value, size_t count, GDI_PropertyType ptype,
                                         GDI_VertexHolder vertex);
int GDI_UpdatePropertyOfVertex(const void* value, size_t count, GDI_PropertyType ptype, GDI_VertexHolder vertex);
int GDI_UpdateSpecificPropertyOfVertex(const void* old_value, size_t old_count, const void* new_value, size_t new_count,
                                       GDI_PropertyType ptype, GDI_VertexHolder vertex);
int GDI_SetPropertyOfVertex(const void* value, size_t count, GDI_PropertyType ptype, GDI_VertexHolder vertex);

/* Edges: a holder lives until its transaction closes */

int GDI_CreateEdge(int dtype, GDI_VertexHolder origin, GDI_VertexHolder target, GDI_EdgeHolder* edge);
int GDI_AssociateEdge(GDI_Edge_uid internal_uid, GDI_Transaction transaction, GDI_EdgeHolder* edge);
/* Deletes the edge from the graph. */
int GDI_FreeEdge(GDI_EdgeHolder* edge);
int GDI_GetVerticesOfEdge(GDI_Vertex_uid* origin_uid, GDI_Vertex_uid* target_uid, GDI_EdgeHolder edge);
int GDI_GetDirectionTypeOfEdge(int* dtype, GDI_EdgeHolder edge);
/* Gives the edge a new UID. */
int GDI_SetOriginVertexOfEdge(GDI_VertexHolder origin_vertex, GDI_EdgeHolder edge);
int GDI_SetTargetVertexOfEdge(GDI_VertexHolder target_vertex, GDI_EdgeHolder edge);
int GDI_SetDirectionTypeOfEdge(int dtype, GDI_EdgeHolder edge);
int GDI_AddLabelToEdge(GDI_Label label, GDI_EdgeHolder edge);
int GDI_RemoveLabelFromEdge(GDI_Label label, GDI_EdgeHolder edge);
int GDI_GetAllLabelsOfEdge(GDI_Label array_of_labels[], size_t count, size_t* resultcount, GDI_EdgeHolder edge);
int GDI_AddPropertyToEdge(const void* value, size_t count, GDI_PropertyType ptype, GDI_EdgeHolder edge);
int GDI_GetAllPropertyTypesOfEdge(GDI_PropertyType array_of_ptypes[], size_t count, size_t* resultcount,
                                  GDI_EdgeHolder edge);
/* Sizes and offsets count elements. n values yield n + 1 offsets, and no value yields none. */
int GDI_GetPropertiesOfEdge(void* buf, size_t buf_count, size_t* buf_resultcount, size_t array_of_offsets[],
                            size_t offset_count, size_t* offset_resultcount, GDI_PropertyType ptype,
                            GDI_EdgeHolder edge);
int GDI_RemovePropertiesFromEdge(GDI_PropertyType ptype, GDI_EdgeHolder edge);
int GDI_RemoveSpecificPropertyFromEdge(const void* value, size_t count, GDI_PropertyType ptype, GDI_EdgeHolder edge);
int GDI_UpdatePropertyOfEdge(const void* value, size_t count, GDI_PropertyType ptype, GDI_EdgeHolder edge);
int GDI_UpdateSpecificPropertyOfEdge(const void* old_value, size_t old_count, const void* new_value, size_t new_count,
                                     GDI_PropertyType ptype, GDI_EdgeHolder edge);
int GDI_SetPropertyOfEdge(const void* value, size_t count, GDI_PropertyType ptype, GDI_EdgeHolder edge);

/* Indexes: whatever changes one is collective */

int GDI_CreateIndex(size_t obj_count, int itype, GDI_Database graph_db, GDI_Index* index);
int GDI_FreeIndex(GDI_Index* index);
int GDI_AddLabelToIndex(GDI_Label label, GDI_Index index);
int GDI_RemoveLabelFromIndex(GDI_Label label, GDI_Index index);
int GDI_AddPropertyTypeToIndex(GDI_PropertyType ptype, GDI_Index index);
int GDI_RemovePropertyTypeFromIndex(GDI_PropertyType ptype, GDI_Index index);
int GDI_AddLabelsAndPropertyTypesToIndex(GDI_Label array_of_labels[], size_t label_count,
                                         GDI_PropertyType array_of_ptypes[], size_t ptype_count, GDI_Index index);
int GDI_RemoveLabelsAndPropertyTypesFromIndex(GDI_Label array_of_labels[], size_t label_count,
                                              GDI_PropertyType array_of_ptypes[], size_t ptype_count, GDI_Index index);
int GDI_TranslateVertexID(bool* found_flag, GDI_Vertex_uid* internal_uid, GDI_Label label, const void* external_id,
                          size_t size, GDI_Transaction transaction);
int GDI_GetVerticesOfIndex(GDI_Vertex_uid array_of_uids[], size_t count, size_t* resultcount, GDI_Constraint constraint,
                           GDI_Index index, GDI_Transaction transaction);
int GDI_GetLocalVerticesOfIndex(GDI_Vertex_uid array_of_uids[], size_t count, size_t* resultcount,
                                GDI_Constraint constraint, GDI_Index index, GDI_Transaction transaction);
int GDI_GetEdgesOfIndex(GDI_Edge_uid array_of_uids[], size_t count, size_t* resultcount, GDI_Constraint constraint,
                        GDI_Index index, GDI_Transaction transaction);
int GDI_GetLocalEdgesOfIndex(GDI_Edge_uid array_of_uids[], size_t count, size_t* resultcount, GDI_Constraint constraint,
                             GDI_Index index, GDI_Transaction transaction);
int GDI_GetAllIndexesOfDatabase(GDI_Index array_of_indexes[], size_t count, size_t* resultcount, GDI_Database graph_db);
int GDI_GetAllLabelsOfIndex(GDI_Label array_of_labels[], size_t count, size_t* resultcount, GDI_Index index);
int GDI_GetAllPropertyTypesOfIndex(GDI_PropertyType array_of_ptypes[], size_t count, size_t* resultcount,
                                   GDI_Index index);
int GDI_GetTypeOfIndex(int* itype, GDI_Index index);

/* Datatypes */

int GDI_SetDecimal(const char* decimal_str, GDI_Decimal* decimal);
int GDI_GetDecimal(char* decimal_str, size_t length, size_t* resultlength, const GDI_Decimal* decimal);
int GDI_SetTime(uint8_t hour, uint8_t minute, uint8_t second, uint16_t fraction, GDI_Time* time);
int GDI_GetTime(uint8_t* hour, uint8_t* minute, uint8_t* second, uint16_t* fraction, const GDI_Time* time);
int GDI_SetDate(uint16_t year, uint8_t month, uint8_t day, GDI_Date* date);
int GDI_GetDate(uint16_t* year, uint8_t* month, uint8_t* day, const GDI_Date* date);
/* zone is hours and minutes as a decimal number: 530 means +05:30. */
int GDI_SetDatetime(uint16_t year, uint8_t month, uint8_t day, uint8_t hour, uint8_t minute, uint8_t second,
                    uint16_t fraction, int16_t zone, GDI_Datetime* datetime);
int GDI_GetDatetime(uint16_t* year, uint8_t* month, uint8_t* day, uint8_t* hour, uint8_t* minute, uint8_t* second,
                    uint16_t* fraction, int16_t* zone, const GDI_Datetime* datetime);
int GDI_GetSizeOfDatatype(size_t* size, GDI_Datatype dtype);

/* Transactions */

int GDI_StartTransaction(GDI_Database graph_db, GDI_Transaction* transaction);
int GDI_CloseTransaction(GDI_Transaction* transaction, int ctype);
/* Collective and read-only. No other transaction on the database may be open. */
int GDI_StartCollectiveTransaction(GDI_Database graph_db, GDI_Transaction* transaction);
int GDI_CloseCollectiveTransaction(GDI_Transaction* transaction, int ctype);
int GDI_GetAllTransactionsOfDatabase(GDI_Transaction array_of_transactions[], size_t count, size_t* resultcount,
                                     GDI_Database graph_db);
int GDI_GetTypeOfTransaction(int* ttype, GDI_Transaction transaction);

/* Constraints: a disjunction of subconstraints, each a conjunction of conditions */

int GDI_CreateConstraint(GDI_Database graph_db, GDI_Constraint* constraint);
int GDI_FreeConstraint(GDI_Constraint* constraint);
int GDI_GetAllConstraintsOfDatabase(GDI_Constraint array_of_constraints[], size_t count, size_t* resultcount,
                                    GDI_Database graph_db);
int GDI_IsConstraintStale(int* staleness, GDI_Constraint constraint);
int GDI_CreateSubconstraint(GDI_Database graph_db, GDI_Subconstraint* subconstraint);
int GDI_FreeSubconstraint(GDI_Subconstraint* subconstraint);
int GDI_GetAllSubconstraintsOfDatabase(GDI_Subconstraint array_of_subconstraints[], size_t count, size_t* resultcount,
                                       GDI_Database graph_db);
int GDI_IsSubconstraintStale(int* staleness, GDI_Subconstraint subconstraint);
int GDI_AddLabelConditionToSubconstraint(GDI_Label label, GDI_Op op, GDI_Subconstraint subconstraint);
int GDI_GetAllLabelConditionsFromSubconstraint(GDI_Label array_of_labels[], GDI_Op array_of_ops[], size_t count,
                                               size_t* resultcount, GDI_Subconstraint subconstraint);
int GDI_AddPropertyConditionToSubconstraint(GDI_PropertyType ptype, GDI_Op op, const void* value, size_t count,
                                            GDI_Subconstraint subconstraint);
int GDI_GetAllPropertyTypesOfSubconstraint(GDI_PropertyType array_of_ptypes[], size_t count, size_t* resultcount,
                                           GDI_Subconstraint subconstraint);
int GDI_GetPropertyConditionsOfSubconstraint(void* buf, size_t buf_count, size_t* buf_resultcount,
                                             size_t array_of_offsets[], GDI_Op array_of_ops[], size_t offset_count,
                                             size_t* offset_resultcount, GDI_PropertyType ptype,
                                             GDI_Subconstraint subconstraint);
int GDI_AddSubconstraintToConstraint(GDI_Subconstraint subconstraint, GDI_Constraint constraint);
/* Returns copies, each to be freed with GDI_FreeSubconstraint. */
int GDI_GetAllSubconstraintsOfConstraint(GDI_Subconstraint array_of_subconstraints[], size_t count, size_t* resultcount,
                                         GDI_Constraint constraint);

/* Errors */

int GDI_GetErrorClass(int* errorclass, int errorcode);
int GDI_GetErrorString(char* errorstring, size_t length, size_t* resultlength, int errorcode);

/* Bulk loading: all collective. The specification defines no assertions, so the first argument is 0. */

int GDI_LoadVertexCSVFile(int assertion, const char* file_path, int header, int stype, char field_delimiter,
                          char element_delimiter, GDI_PropertyType array_of_ptypes[], size_t ptype_count,
                          GDI_Label array_of_labels[], size_t label_count, GDI_Database graph_db);
int GDI_LoadVertexPropertiesCSVFile(int assertion, const char* file_path, int header, int stype, char field_delimiter,
                                    char element_delimiter, GDI_PropertyType ptype, GDI_Label label,
                                    GDI_Database graph_db);
int GDI_LoadEdgeCSVFile(int assertion, const char* file_path, int header, int stype, int dtype, char field_delimiter,
                        char element_delimiter, GDI_PropertyType array_of_ptypes[], size_t ptype_count,
                        GDI_Label array_of_labels[], size_t label_count, GDI_Label origin_label, GDI_Label target_label,
                        GDI_Database graph_db);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
